"""The one-sample W² for any weight ψ, from three antiderivatives of it."""

import numpy as np
from numpy.polynomial import legendre

from cdflab._util.arrays import Floats, Function
from cdflab.criteria.spread import Spread
from cdflab.limits.weights import NODES, sample_weight
from cdflab.model.designs import Probabilities
from cdflab.model.laws import on_arrays

_CHUNK = 50_000


class WeightIntegrals:
    """With A(u) = ∫_0^u t²ψ, B(u) = ∫_½^u t(1 − t)ψ and C(u) = ∫_u^1 (1 − t)²ψ,

        W² = Σ [(2(n − i) + 1) A(u_i) + 2(n − 2i + 1) B(u_i) + (2i − 1) C(u_i)]/n.

    This is Anderson and Darling's (1952) equation 2.5, rearranged so that it needs only their condition 2.3.
    """

    def __init__(self, weight: Function) -> None:
        sampled = sample_weight(weight, order=2)
        self._weight, self._edges, t = weight, sampled.edges, sampled.points
        self._margin = margin = float(self._edges[0])
        self._ends = on_arrays(weight, np.array([[margin, 2 * margin], [1 - margin, 1 - 2 * margin]]))
        nodes, weights = legendre.leggauss(NODES)
        to_series = np.linalg.inv(legendre.legvander(nodes, NODES - 1))
        self._series = []
        for factor, start in ((t * t, 0), (t * (1 - t), np.searchsorted(self._edges, 0.5)), (-((1 - t) ** 2), len(t))):
            masses = factor * sampled.masses
            series, sums = legendre.legint(to_series @ (masses / weights).T, lbnd=-1), masses.sum(axis=1)
            series[0, start + 1 :] += np.cumsum(sums[start:-1])
            series[0, :start] -= np.cumsum(sums[:start][::-1])[::-1]
            self._series.append(series)

    def _inside(self, u: Floats) -> Floats:
        flat = np.clip(u, self._edges[0], self._edges[-1]).ravel()
        values = np.empty((3, len(flat)))
        for start in range(0, len(flat), _CHUNK):
            t = flat[start : start + _CHUNK]
            panel = np.searchsorted(self._edges[1:-1], t)
            local = 2 * (t - self._edges[panel]) / (self._edges[panel + 1] - self._edges[panel]) - 1
            for row, series in zip(values, self._series, strict=True):
                row[start : start + _CHUNK] = legendre.legval(local, series[:, panel], tensor=False)
        return values.reshape(3, *u.shape)

    def _beyond(self, log_distances: Floats, end: int, power: int) -> Floats:
        """∫ s^power ψ over distances s from an end that are less than were sampled, with ψ continued as a power."""
        near, further = self._ends[end]
        depth = np.maximum(np.log(self._margin) - log_distances, 0)
        if near == 0 or further == 0 or not depth.any():
            return np.zeros(depth.shape)
        growth = np.log2(near / further) - 1 - power
        with np.errstate(over="ignore"):
            share = depth if abs(growth) < 1e-6 else np.expm1(growth * depth) / growth
        return near * self._margin ** (1 + power) * share

    def _antiderivatives(self, u: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats, Floats]:
        (a, b, c), end = self._inside(u), np.array(-np.inf)
        return (
            a + (self._beyond(end, 0, 2) - self._beyond(lower, 0, 2)) + self._beyond(upper, 1, 0),
            b - self._beyond(lower, 0, 1) + self._beyond(upper, 1, 1),
            c + (self._beyond(end, 1, 2) - self._beyond(upper, 1, 2)) + self._beyond(lower, 0, 0),
        )

    def parts(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        """From log u and log(1 − u): the i-th term is (1 − q)·first + q·second, with q = (2i − 1)/2n."""
        a, b, c = self._antiderivatives(np.exp(lower), lower, upper)
        return 2 * (a + b), 2 * (c - b)

    def statistic(self, batch: Probabilities) -> Floats:
        n = batch.design.n
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            if batch.continuous:
                odd, (a, b, c) = np.arange(1, 2 * n, 2) / n, self._antiderivatives(batch.u, *batch.log_tails())
                total = (a * odd[::-1] + 2 * b * (1 - odd) + c * odd).sum(axis=1)
            else:
                total = n * self._over_pieces(Spread(batch))
        return np.maximum(np.where(np.isnan(total), np.inf, total), 0)

    def _over_pieces(self, spread: Spread) -> Floats:
        """On each piece the gap is p(1 − t) + qt. Differences would cancel on a steep piece, which is also short."""
        t, gaps, (lower, upper) = spread.t, spread.gaps, spread.log_tails
        widths, rises = np.diff(t), np.diff(gaps)
        slopes = np.where(widths > 0, rises / widths, -1.0)
        p, q = gaps[:, :-1] - slopes * t[:, :-1], gaps[:, 1:] + slopes * (1 - t[:, 1:])
        a, b, c = (np.diff(values) for values in self._antiderivatives(t, lower, upper))
        pieces = (
            np.where(q != 0, q * q * a, 0) + np.where(p * q != 0, 2 * p * q * b, 0) - np.where(p != 0, p * p * c, 0)
        )
        by_quadrature = np.abs(slopes) > 100
        nodes, weights = legendre.leggauss(8)
        shares = (1 + nodes) / 2
        points = np.clip(t[:, :-1][by_quadrature, None] + widths[by_quadrature, None] * shares, 1e-300, 1 - 1e-16)
        squares = (gaps[:, :-1][by_quadrature, None] + rises[by_quadrature, None] * shares) ** 2
        if by_quadrature.any():
            pieces[by_quadrature] = widths[by_quadrature] * ((squares * on_arrays(self._weight, points)) @ weights) / 2
        return np.sum(pieces, axis=1, where=(np.diff(lower) > 0) | (np.diff(upper) < 0))
