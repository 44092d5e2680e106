"""The Distances page."""

from cdflab_app.pages.distances.page import DistancesPage

__all__ = ["DistancesPage"]
