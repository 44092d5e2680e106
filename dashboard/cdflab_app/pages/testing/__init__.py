"""The Test page."""

from cdflab_app.pages.testing.page import TestPage

__all__ = ["TestPage"]
