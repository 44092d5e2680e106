"""The Convergence page."""

from cdflab_app.pages.convergence.page import ConvergencePage

__all__ = ["ConvergencePage"]
