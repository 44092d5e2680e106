"""A heat map of power: tests across, departures down."""

from typing import Any

import holoviews as hv
import pandas as pd
import panel as pn
from holoviews.plotting import bokeh as _backend  # noqa: F401 (registers the renderer)

from cdflab_app.plots import style

# Pale to mid blue: dark digits read on every shade, in both themes.
SHADES = [f"#{round(244 - 1.76 * k):02x}{round(248 - 0.96 * k):02x}{round(252 - 0.36 * k):02x}" for k in range(101)]
LEGEND = [("Beats every other test, beyond noise", style.EVIDENCE, "ring")]
COLUMNS = ["test", "departure", "power", "wins"]


class PowerMap:
    """`show` takes a table with the columns `COLUMNS`, and keeps the order of its rows."""

    def __init__(self, name: str = "power-map", height: int = 500) -> None:
        self._name, self._height = name, height
        self._pipe = hv.streams.Pipe(data=pd.DataFrame(columns=COLUMNS))
        drawing = hv.DynamicMap(self._draw, streams=[self._pipe])
        self.pane = pn.pane.HoloViews(drawing, backend="bokeh", sizing_mode="stretch_width", height=height, margin=0)

    def show(self, table: pd.DataFrame) -> None:
        self._pipe.send(table)

    def _draw(self, data: pd.DataFrame) -> Any:
        tests, departures = list(data.test.unique()), list(data.departure.unique())
        x, y = data.test.map(tests.index).to_numpy(float), -data.departure.map(departures.index).to_numpy(float)
        power, wins = data.power.to_numpy(float), data.wins.to_numpy(bool)
        digits = ["" if pd.isna(value) else f"{100 * value:.0f}" for value in power]
        cells = hv.Rectangles((x - 0.48, y - 0.46, x + 0.48, y + 0.46, power), vdims="power")
        winners = hv.Rectangles(cells.data[wins])
        # The rows name themselves, and on a phone the cells need the room of an axis label.
        options = style.holoviews_options("Test", "", height=self._height)

        # HoloViews keeps hooks in a global store, so one that referred to `self` would keep the whole visit alive.
        name = self._name

        def label(plot: Any, _: Any) -> None:
            figure = plot.state
            for axis, names, sign in ((figure.xaxis[0], tests, 1), (figure.yaxis[0], departures, -1)):
                axis.update(ticker=[sign * place for place in range(len(names))], major_tick_line_alpha=0)
                axis.major_label_overrides = {sign * place: text for place, text in enumerate(names)}
            figure.x_range.update(start=-0.55, end=max(len(tests), 1) - 0.45)
            figure.y_range.update(start=0.45 - max(len(departures), 1), end=0.55)
            figure.xaxis.major_label_orientation = 1.0
            figure.renderers[0].name = name

        options |= {"show_grid": False, "apply_ranges": False, "hooks": [*options["hooks"], label]}
        shading = {"color": "power", "cmap": SHADES, "clim": (0, 1), "clipping_colors": {"NaN": "transparent"}}
        return hv.Overlay(
            [
                cells.opts(line_alpha=0, backend="bokeh", **shading),
                winners.opts(fill_alpha=0, line_color=style.EVIDENCE, line_width=2.5, backend="bokeh"),
                hv.Labels((x, y, digits), ["x0", "y0"], "digits").opts(
                    text_color="#10202c", text_font_size="11px", backend="bokeh"
                ),
            ]
        ).opts(backend="bokeh", **options)
