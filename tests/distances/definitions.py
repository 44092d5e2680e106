"""Slow versions written from the definitions, and strategies for small awkward inputs."""

from itertools import product

import numpy as np
from hypothesis import strategies as st

# Tenths make ties, and differences that are equal on paper but not in doubles.
coordinates = st.one_of(st.integers(-8, 8).map(lambda i: i / 10), st.floats(-2, 2))
slopes = st.sampled_from([1.0, 2.0, 0.3])
radii = st.one_of(st.integers(0, 8).map(lambda i: i / 10), st.floats(0, 2))


@st.composite
def samples(draw, k=None, most=6):
    """Points and their weights, which may be equal, whole, real or zero."""
    point = coordinates if k is None else st.tuples(*[coordinates] * k)
    points = np.array(draw(st.lists(point, min_size=1, max_size=most)))
    weight = draw(st.sampled_from([st.just(1.0), st.integers(0, 4), st.floats(0.001, 5) | st.just(0.0)]))
    weights = draw(st.lists(weight, min_size=len(points), max_size=len(points)).filter(any))
    return points, np.array(weights) / 1.0


def several(count, dimensions=(None, 2, 3)):
    return st.sampled_from(dimensions).flatmap(lambda k: st.tuples(*[samples(k)] * count))


def between(distance, p, q, **options):
    return distance(p[0], q[0], p_weights=p[1], q_weights=q[1], **options)


def rows(points):
    return points.reshape(len(points), -1)


def gaps(x, y):
    """Chebyshev distances, which involve no rounding beyond the subtraction."""
    return np.abs(rows(x)[:, None] - rows(y)[None]).max(axis=2)


def excess_over_subsets(matrix, a, b, eps):
    subsets = np.array(list(product([0, 1], repeat=len(a))))
    return np.max(subsets @ a / a.sum() - (subsets @ (matrix <= eps) > 0) @ b / b.sum())


def excess_over_orthants(p, q, eps):
    corners = np.array(list(product(*np.vstack([rows(p[0]), rows(q[0])]).T)))

    def cdf(side, shift):
        return (rows(side[0])[None] - corners[:, None] <= shift).all(axis=2) @ side[1] / side[1].sum()

    return max(np.max(cdf(p, 0) - cdf(q, eps)), np.max(cdf(q, 0) - cdf(p, eps)))


def least_radius(excess, candidates, slope):
    return min(max(radius, excess(radius) / slope) for radius in np.union1d(candidates, [0]))


def inside(points, intervals):
    return ((points[:, None] >= intervals[:, 0]) & (points[:, None] <= intervals[:, 1])).any(axis=1)
