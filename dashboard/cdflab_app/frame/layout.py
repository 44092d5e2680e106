"""Containers that wrap with the width of the screen."""

from collections.abc import Sequence
from typing import Any

import panel as pn

from cdflab_app.frame.component import asset
from cdflab_app.frame.controls import button
from cdflab_app.frame.text import Text

# Panel ends every column with an invisible button, which would take a gap or a cell of its own.
NO_SCROLL_BUTTON = ".scroll-button { display: none !important; }"
MAIN_CONTROL = "main-control"


class _Stack(pn.Column):
    """Its items reach the browser only once it has been visible: hidden ones would delay every first plot."""

    def __init__(self, *items: Any, **params: Any) -> None:
        super().__init__(*items, **params)
        self._withholds = False
        self.param.watch(self._reveal, "visible")

    def _get_objects(self, model: Any, *arguments: Any, **keywords: Any) -> Any:
        if self.visible or model.children:
            return super()._get_objects(model, *arguments, **keywords)
        self._withholds = True
        return [], []

    def _reveal(self, _: object) -> None:
        if self.visible and self._withholds:
            self._withholds = False
            self.param.trigger("objects")


def stack(*items: Any, gap: int = 14, **params: Any) -> Any:
    """Items one under another."""
    styles = {"gap": f"{gap}px", "min-width": "0"} | params.pop("styles", {})
    stylesheets = [NO_SCROLL_BUTTON, *params.pop("stylesheets", [])]
    return _Stack(*items, sizing_mode="stretch_width", margin=0, styles=styles, stylesheets=stylesheets, **params)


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


def occasional(*items: Any, **params: Any) -> Any:
    """A stack of items that are usually hidden. It costs a visitor nothing until one of them is visible."""
    return _visible_with(stack(*items, **params), items)


def _visible_with(follower: Any, items: Sequence[Any]) -> Any:
    def follow(*_: object) -> None:
        follower.visible = any(item.visible for item in items)

    for item in items:
        item.param.watch(follow, "visible")
    follow()
    return follower


def fold(label: str, *items: Any, **params: Any) -> Any:
    """Items behind a button, for what is seldom wanted. They reach the browser only once it is opened."""
    body = stack(*items, gap=9, visible=False)

    def turn() -> None:
        body.visible = toggle.expanded = not toggle.expanded

    toggle = _visible_with(button(label, turn, expanded=False), items)
    return stack(toggle, body, gap=6, **params)


def main_control(item: Any, is_main: bool = True) -> Any:
    """Mark a control, or a row of them, as the one that moves the picture, and return it.

    It stays at the foot of a phone's screen, and it is the only control of a presented page. A page may mark several,
    if only one is visible at a time. It must not be inside a fold.
    """
    if (docking := asset("dock.css")) not in item.stylesheets:
        item.stylesheets = [*item.stylesheets, docking]
    item.css_classes = [name for name in item.css_classes if name != MAIN_CONTROL] + [MAIN_CONTROL] * is_main
    return item
