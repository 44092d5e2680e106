from fractions import Fraction

from hypothesis import strategies as st


def twelfths(low, high):
    """A coarse grid, so that bounds often coincide and land on the jumps of a law."""
    return st.integers(12 * low, 12 * high).map(lambda k: Fraction(k, 12))


@st.composite
def bands(draw, largest):
    """Bounds around an increasing centre, so that few bands are empty. They need not increase or stay in [0, 1]."""
    centres = sorted(draw(st.lists(twelfths(0, 1), min_size=1, max_size=largest)))
    return [c - draw(twelfths(0, 1)) / 2 for c in centres], [c + draw(twelfths(0, 1)) / 2 for c in centres]


@st.composite
def lattice_bands(draw, largest):
    """n, m and bounds around one path, so that the band is not empty."""
    n, m = draw(st.integers(1, largest)), draw(st.integers(1, largest))
    labels = draw(st.permutations([1] * n + [0] * m))
    counts = [sum(labels[:k]) for k in range(n + m + 1)]
    slack = st.integers(0, 3)
    return n, m, [c - draw(slack) for c in counts], [c + draw(slack) for c in counts]
