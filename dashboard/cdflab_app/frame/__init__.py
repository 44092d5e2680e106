"""What every page is made of."""

from markupsafe import Markup

from cdflab_app.frame.card import Card
from cdflab_app.frame.codecs import Codec, number_rows
from cdflab_app.frame.controls import button, control, download, draw_again, redraw_button
from cdflab_app.frame.jobs import Job
from cdflab_app.frame.layout import fold, group, main_control, occasional, row, stack
from cdflab_app.frame.links import address
from cdflab_app.frame.mathematics import Formula
from cdflab_app.frame.page import Page
from cdflab_app.frame.text import Text, number, percent, table, tiles

__all__ = [
    "Card",
    "Codec",
    "Formula",
    "Job",
    "Markup",
    "Page",
    "Text",
    "address",
    "button",
    "control",
    "download",
    "draw_again",
    "fold",
    "group",
    "main_control",
    "number",
    "number_rows",
    "occasional",
    "percent",
    "redraw_button",
    "row",
    "stack",
    "table",
    "tiles",
]
