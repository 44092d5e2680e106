"""The dashboard as one visitor sees it: a header, and the page that the address names."""

from typing import Any
from urllib.parse import parse_qsl

import panel as pn
import panel_material_ui as pmui

from cdflab_app.frame.navigation import Navigation
from cdflab_app.pages import PAGES, load

THEME = {
    "light": {"palette": {"primary": {"main": "#12436d"}}},
    "dark": {"palette": {"primary": {"main": "#7cbcf0"}}},
}
HEADER = {"& .MuiAppBar-root": {"backgroundColor": "#12436d", "backgroundImage": "none", "boxShadow": "none"}}


def build_app() -> Any:
    location = pn.state.location
    query = dict(parse_qsl(location.search.removeprefix("?") if location else "", keep_blank_values=True))
    first = next(iter(PAGES))
    wanted = query.pop("page", first)
    query.pop("theme", None)
    key = wanted if wanted in PAGES else first
    page = load(key)(link=query)
    if wanted != key:
        page.notify("page", f"The link names a page that does not exist, so this is the {key.capitalize()} page.")
    return pmui.Page(
        title="cdflab",
        site_url=f"?page={first}",
        meta_title=f"{page.title} · cdflab",
        header=[Navigation(pages=list(PAGES), current=key)],
        main=[page],
        busy_indicator=None,
        theme_config=THEME,
        sx=HEADER,
    )
