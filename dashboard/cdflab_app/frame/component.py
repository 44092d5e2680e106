"""The base of the frame's browser components.

They wrap native HTML elements, which come with labels and keyboard handling, and they change their own DOM in place.
Panel's text panes lay out the whole page again on each change, which costs more than repainting a plot.
"""

from functools import cache
from importlib.resources import files
from typing import Any

from panel.custom import JSComponent


@cache
def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def styles(name: str) -> list[str]:
    return [asset("base.css") + asset(name)]


class Component(JSComponent):
    # Panel would wait 50 ms before acting on a change from the browser; the controls pace themselves instead.
    _debounce = 0
    # Panel would search the disk for a compiled bundle several times for each component of each visit.
    _bundle_path: Any = None

    def __init__(self, **params: Any) -> None:
        super().__init__(**{"margin": 0, "sizing_mode": "stretch_width"} | params)

    def _get_properties(self, doc: Any) -> dict[str, Any]:
        properties = super()._get_properties(doc)
        script = properties["esm"] + asset("component.js")
        # Marked as a bundle, plain JavaScript is spared the compiler that the browser would run for each component.
        return properties | {"esm": script, "bundle": f"cdflab-{hash(script)}"}

    def _update_properties(self, *events: Any, doc: Any) -> dict[str, Any]:
        """Panel would look for the theme's files at every change, though only new style sheets need them."""
        changes = {event.name: event.new for event in events}
        if "stylesheets" in changes:
            return super()._update_properties(*events, doc=doc)
        return self._process_param_change(changes)

    @classmethod
    def _patch_datamodel_ref(cls, props: Any, ref: str, **_: Any) -> None:
        """Children tag their own models. Panel 1.9 would search a card's whole plot for them on every change."""
        if f"__ref:{ref}" not in props.tags:
            props.tags.append(f"__ref:{ref}")
