"""The menus that several pages share. Each choice also knows the Python that makes it."""

from cdflab_app.choices.criteria import SETTINGS, SIDES, CriterionPicker
from cdflab_app.choices.departures import DeparturePicker
from cdflab_app.choices.laws import LAWS, LawChoice, law_menu

__all__ = ["LAWS", "SETTINGS", "SIDES", "CriterionPicker", "DeparturePicker", "LawChoice", "law_menu"]
