"""Text, tables and headline numbers. A `str` is always shown as it is; only `Markup` is read as HTML."""

import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import param
from markupsafe import Markup, escape

from cdflab_app.frame.component import Component, asset, styles


class Text(Component):
    """A block of text, hidden while it is empty. `kind` is plain, hint, sentence, notice, aside, heading or code."""

    html = param.String()
    kind = param.String(default="plain")
    handle = param.String(doc="Its `name`, which Panel does not send to the browser.")
    pending = param.Boolean()
    stale = param.Boolean()

    _esm = asset("text.js")
    _stylesheets = styles("text.css")

    def __init__(self, content: str = "", **params: Any) -> None:
        super().__init__(html=str(escape(content)), handle=params.get("name", ""), **params)

    def show(self, content: str) -> None:
        self.html = str(escape(content))

    @property
    def text(self) -> str:
        return Markup(self.html).striptags()


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant digits, with a true minus sign."""
    if math.isnan(value):
        return "–"
    if isinstance(value, Integral) or 10**digits <= abs(value) < 1e9:
        written = f"{value:,.0f}"
    else:
        written = f"{value + 0.0:.{digits}g}"
    return written.replace("-", "−").replace("inf", "∞")


def percent(share: float) -> str:
    return f"{number(100 * share, 2 if share < 0.995 else 3)}%"


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], *, highlight: int | None = None) -> Markup:
    """A table for `Text.show`. Numbers are rounded by `number`; `highlight` is the index of a row to stress."""
    head = Markup().join(Markup('<th scope="col">{}</th>').format(name) for name in header)
    body = Markup().join(
        Markup('<tr class="{}">{}</tr>').format(
            "stressed" if index == highlight else "", Markup().join(map(_cell, row))
        )
        for index, row in enumerate(rows)
    )
    frame = '<div class="scroll" tabindex="0"><table><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>'
    return Markup(frame).format(head, body)


def tiles(items: Iterable[tuple[str, Any]]) -> Markup:
    """Headline numbers side by side, from (label, value) pairs, for `Text.show`."""
    tile = Markup("<div><dt>{}</dt><dd>{}</dd></div>")
    return Markup("<dl>{}</dl>").format(Markup().join(tile.format(label, _written(value)) for label, value in items))


def _cell(value: Any) -> Markup:
    return Markup("<td>{}</td>").format(_written(value))


def _written(value: Any) -> Any:
    if isinstance(value, Real) and not isinstance(value, bool):
        return number(value)  # type: ignore[arg-type]
    return "" if value is None else value
