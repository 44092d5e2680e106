"""The cdflab dashboard. Each page, such as `cdflab_app.DistancesPage()`, also works alone in a notebook."""

from typing import Any


def __getattr__(name: str) -> Any:
    if name.endswith("Page"):
        from cdflab_app.pages import PAGES, load

        for key, path in PAGES.items():
            if path.endswith(f":{name}"):
                return load(key)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
