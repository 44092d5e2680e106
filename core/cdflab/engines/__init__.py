"""Compiled kernels: arrays in, arrays out. They know no test by name."""
