"""Lay out the Bands page, and show one part at a time: one of four for simulated data, or the one for real data."""

from collections.abc import Sequence
from typing import Any

from cdflab_app.data_source import SIMULATED, DataPicker
from cdflab_app.formulas import BANDS_PAGE
from cdflab_app.frame import Card, Page, Text, control, stack
from cdflab_app.pages.bands.activity import IMPORTS, Activity, Shared
from cdflab_app.pages.bands.coverage import Coverage
from cdflab_app.pages.bands.design import Design
from cdflab_app.pages.bands.own import OwnSample
from cdflab_app.pages.bands.paths import Paths
from cdflab_app.pages.bands.shapes import Shapes
from cdflab_app.pages.bands.state import BandsState

OWN_IMPORTS = "import cdflab\n"


class BandsPage(Page):
    key = "bands"
    title = "Bands"
    purpose = "How far may a sample's CDF stray by chance? Compare shapes of band, draw your own, and count the odds."
    State = BandsState
    formulas = BANDS_PAGE

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        self.data = DataPicker(self, simulation_keys=("view", "shapes", "samples"))
        shared = Shared(self)
        self._own = OwnSample(self, shared)
        self._activities: dict[str, Activity] = {
            "shapes": Shapes(self, shared),
            "design": Design(self, shared),
            "coverage": Coverage(self, shared),
            "paths": Paths(self, shared),
        }
        self._hint = Text(kind="hint", name="hint")
        self._controls, self._results, self._details = stack(gap=9), stack(gap=8), stack()
        self._shown: Activity | None = None
        cards = [card for activity in (*self._activities.values(), self._own) for card in activity.view.select(Card)]
        self._job = self.job(self.sentence, *cards)
        self._view_control = control(self.state, "view", kind="segments")
        controls = [stack(*self.data.controls, self._view_control, gap=9), self._controls]
        return controls, [self._results, self._details, self.data.preview]

    def refresh(self) -> None:
        selection, simulated = self.data.select(), self.data.data == SIMULATED
        self._view_control.visible = simulated
        self._results.visible = self._controls.visible = simulated or selection is not None
        if selection is None:
            self._own.forget()
        if not self._results.visible:
            self._job.cancel()
            self._details.visible = False
            self.sentence.show(self.data.prompt)
            self.code.show("")
            return
        self._own.selection = selection
        activity = self._activities[self.state.view] if simulated else self._own
        self._details.visible = bool(activity.details)
        if activity is not self._shown:
            # Only the chosen part is sent to the browser, so the others' plots cost nothing to lay out.
            self._shown, self._results.objects = activity, [self._hint, activity.view]
            self._controls.objects = activity.controls
            self._details.objects = list(activity.details)
            self._hint.show(activity.try_first)
        self.code.show(f"{IMPORTS if simulated else OWN_IMPORTS}\n{activity.source()}")
        self._job.run(activity.compute(), activity.show)
