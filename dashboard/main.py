"""The entry point of `panel serve dashboard`."""

from cdflab_app.app import build_app

build_app().servable()
