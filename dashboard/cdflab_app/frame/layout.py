"""Containers that wrap with the width of the screen."""

from typing import Any

import panel as pn

from cdflab_app.frame.text import Text

# Panel ends every column with an invisible button, which would take a gap or a cell of its own.
NO_SCROLL_BUTTON = ".scroll-button { display: none !important; }"


def stack(*items: Any, gap: int = 14, **params: Any) -> Any:
    """Items one under another."""
    styles = {"gap": f"{gap}px", "min-width": "0"} | params.pop("styles", {})
    stylesheets = [NO_SCROLL_BUTTON, *params.pop("stylesheets", [])]
    return pn.Column(*items, sizing_mode="stretch_width", margin=0, styles=styles, stylesheets=stylesheets, **params)


def row(*items: Any, least: int = 340, **params: Any) -> Any:
    """Items side by side in equal columns, which wrap rather than get narrower than `least` pixels."""
    columns = f"repeat(auto-fit, minmax(min({least}px, 100%), 1fr))"
    grid = stack(*items, styles={"grid-template-columns": columns}, **params)

    def display(*_: object) -> None:
        grid.styles = grid.styles | {"display": "grid" if grid.visible else "none"}

    grid.param.watch(display, "visible")
    display()
    return grid


def group(heading: str, *controls: Any, **params: Any) -> Any:
    """Controls under a small heading."""
    return stack(Text(heading, kind="heading"), *controls, gap=9, **params)
