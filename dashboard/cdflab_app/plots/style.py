"""One colour for each role, and the figure that every plot starts from.

The colours are Okabe and Ito's (2008) for colour-blind readers, some adjusted to show on both white and near-black.
"""

from typing import Any

from bokeh.models import Legend
from bokeh.plotting import figure as bokeh_figure

SAMPLE = "#1f83c4"  # the sample x, or whatever was computed exactly for the sizes at hand
REFERENCE = "#d98e00"  # what it is compared with: the hypothesised law, the sample y, a limit law
BAND = "#56b4e9"  # acceptance and confidence bands, corridors, neighbourhoods
EVIDENCE = "#d5480a"  # the gap, the worst set, the observed statistic, the rejection region
TRUTH = "#009e73"  # the law that the data really come from; matched mass; a band that covers
ACCENT = "#c465a0"
NEUTRAL = "#808890"  # null distributions, guides and text drawn inside a plot

SERIES = (SAMPLE, REFERENCE, TRUTH, ACCENT, EVIDENCE, BAND, NEUTRAL, "#8a6fdf")
DASHES = ("solid", "dashed", "dotted", "dotdash")
BAND_ALPHA = 0.22
LINE_WIDTH = 2.5
HEIGHT = 360


def series_style(index: int) -> dict[str, str]:
    """Colour and dash of one of many lines. The dash changes each time that the colours run out."""
    turn, place = divmod(index, len(SERIES))
    return {"line_color": SERIES[place], "line_dash": DASHES[turn % len(DASHES)]}


def figure(x_label: str, y_label: str, *, height: int = HEIGHT, **options: Any) -> Any:
    """A Bokeh figure as wide as its card. It has no tools, so that a finger on it scrolls the page."""
    defaults = {"tools": "", "toolbar_location": None, "sizing_mode": "stretch_width", "min_border_right": 14}
    plot = bokeh_figure(x_axis_label=x_label, y_axis_label=y_label, height=height, **(defaults | options))
    _dress(plot)
    return plot


def holoviews_options(x_label: str, y_label: str, *, height: int = HEIGHT) -> dict[str, Any]:
    """Options for `.opts(...)` that make a HoloViews plot look like `figure`."""
    return {
        "xlabel": x_label,
        "ylabel": y_label,
        "height": height,
        "responsive": True,
        "show_grid": True,
        "toolbar": None,
        "active_tools": [],
        "shared_axes": False,
        "title": "",
        "hooks": [lambda plot, _: _dress(plot.state)],
    }


def _dress(plot: Any) -> None:
    plot.output_backend = "canvas"  # HoloViews prefers WebGL, which is slow to start and gains nothing at these sizes
    # The dark theme restores the outline's alpha, and Bokeh strokes the last mark of the previous frame along with it.
    plot.update(background_fill_alpha=0, border_fill_alpha=0, outline_line_width=0)
    for axis in plot.axis:
        axis.update(axis_label_text_font_style="normal", minor_tick_line_alpha=0)
    for legend in plot.select(type=Legend):
        legend.update(background_fill_alpha=0, border_line_alpha=0)
