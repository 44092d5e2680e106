"""The menu of pages. Its entries are ordinary links, so Back works and a visit holds one page only."""

import param

from cdflab_app.frame.component import Component, asset


class Navigation(Component):
    pages = param.List()
    current = param.String()

    _esm = asset("navigation.js")
    _stylesheets = [asset("navigation.css")]  # noqa: RUF012
