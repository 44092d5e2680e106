"""The Power page."""

from cdflab_app.pages.power.page import PowerPage

__all__ = ["PowerPage"]
