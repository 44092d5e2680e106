from hypothesis import settings
from hypothesis.internal.conjecture import providers

# No deadline: the first example of a test may compile a kernel.
settings.register_profile("cdflab", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("cdflab")

# Hypothesis also draws on constants in whichever modules are loaded, so examples would vary with the tests' order.
if hasattr(providers, "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants
