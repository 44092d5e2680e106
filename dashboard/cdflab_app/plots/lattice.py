"""Two small samples as a path on the lattice, inside a test's band, with the number of paths to each point."""

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS, Range1d, SingleIntervalTicker

from cdflab.bands import PathCounts
from cdflab_app.plots import style

CELL = (0.86, 0.72)
# Only the browser knows how wide a cell is.
FIT_COUNTS = """
const columns = Math.max(0, ...cells.data.x) + 1
const digits = Math.max(1, ...cells.data.count.map(count => count.length))
const size = Math.min(16, Math.floor(1.45 * plot.inner_width / columns / digits))
if (size > 0) glyph.setv({text_font_size: {value: `${size}px`}}, {sync: false})
"""
LEGEND = [
    ("These samples' path", style.SAMPLE, "line"),
    ("Inside the band", style.BAND, "area"),
    ("Where the path is outside", style.EVIDENCE, "area"),
]


class LatticePlot:
    def __init__(self, name: str = "lattice", height: int = style.HEIGHT) -> None:
        ranges = {"x_range": Range1d(), "y_range": Range1d()}
        plot = self.figure = style.figure("Values of y passed", "Values of x passed", height=height, **ranges)
        plot.grid.visible = False
        plot.axis.ticker = SingleIntervalTicker(interval=1)
        self._cells = ColumnDataSource({"x": [], "y": [], "count": []}, name=f"{name}-cells")
        self._path = ColumnDataSource({"x": [], "y": []}, name=f"{name}-path")
        self._exits = ColumnDataSource({"x": [], "y": []}, name=f"{name}-exits")
        self._links = ColumnDataSource({"x0": [], "y0": [], "x1": [], "y1": []}, name=f"{name}-links")
        plot.rect("x", "y", *CELL, source=self._cells, color=style.BAND, alpha=style.BAND_ALPHA, line_alpha=0)
        plot.segment("x0", "y0", "x1", "y1", source=self._links, color=style.SAMPLE, line_width=4, alpha=0.5)
        plot.rect("x", "y", *CELL, source=self._path, color=style.SAMPLE, fill_alpha=0, line_width=2)
        plot.rect("x", "y", *CELL, source=self._exits, color=style.EVIDENCE, fill_alpha=0.4, line_width=2)
        counts = plot.text(
            "x", "y", "count", source=self._cells, color=style.NEUTRAL, text_font_style="bold", anchor="center"
        )
        fit = CustomJS(args={"plot": plot, "cells": self._cells, "glyph": counts.glyph}, code=FIT_COUNTS)
        plot.js_on_change("inner_width", fit)
        self._cells.js_on_change("data", fit)

    def show(self, paths: PathCounts) -> None:
        i, j = np.nonzero(paths.allowed)
        n, m = paths.path[-1].tolist()
        self._cells.data = {"x": j, "y": i, "count": [str(count) for count in paths.counts[i, j]]}
        self._path.data = {"x": paths.path[:, 1], "y": paths.path[:, 0]}
        # Links stop at the cells' borders, so that they never strike through a count on the path.
        points = paths.path[:, ::-1]
        moves = np.diff(points, axis=0)
        trims = moves / (2 * np.max(moves / CELL, axis=1, keepdims=True))
        ends = np.hstack([points[:-1] + trims, points[1:] - trims]).T
        self._links.data = dict(zip(("x0", "y0", "x1", "y1"), ends.copy(), strict=True))
        exits = paths.path[~paths.allowed[paths.path[:, 0], paths.path[:, 1]]]
        self._exits.data = {"x": exits[:, 1], "y": exits[:, 0]}
        self.figure.x_range.update(start=-0.55, end=m + 0.55)
        self.figure.y_range.update(start=-0.55, end=n + 0.55)
