from hypothesis import settings

# No deadline: the first example of a test may compile a kernel.
settings.register_profile("cdflab", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("cdflab")
