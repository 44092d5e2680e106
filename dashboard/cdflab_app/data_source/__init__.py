"""Real data for a page: an example, pasted text or a file, and the choice of samples within it."""

from cdflab_app.data_source.picker import SIMULATED, DataPicker
from cdflab_app.data_source.tables import Selection

__all__ = ["SIMULATED", "DataPicker", "Selection"]
