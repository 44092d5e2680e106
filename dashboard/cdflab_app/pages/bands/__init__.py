"""The Bands page: shapes of band, a band of your own, what coverage means, and bands on the lattice."""

from cdflab_app.pages.bands.page import BandsPage

__all__ = ["BandsPage"]
