"""The Berk–Jones test, whose band has equal local levels."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from cdflab._util.arrays import Floats
from cdflab.criteria.band_tests import checked_bounds, order_statistic_law
from cdflab.criteria.base import Criterion, signs
from cdflab.engines.accuracy import complementary
from cdflab.engines.poisson_band import band_split
from cdflab.model.curves import Curves, Pair
from cdflab.model.designs import ONE_SAMPLE, Batch, Design, OneSample, Probabilities
from cdflab.model.evidence import Gap
from cdflab.model.functions import invert
from cdflab.model.levels import Levels
from cdflab.nulls.by_threshold import ByThreshold
from cdflab.nulls.distributions import SAME, Exact, Split

# Below this, scipy's incomplete beta function and its inverse are replaced by a series in logarithms.
FAR_TAIL = 1e-30


@dataclass(frozen=True)
class BerkJones(Criterion):
    """−ln M, where M is the least one-sided p-value of an order statistic: F(x_(i)) follows Beta(i, n + 1 − i).

    Null hypothesis: x follows the given law. Alternative: the CDFs differ somewhere, however far out in a tail.

    References
    ----------
    Moscovich, Nadler and Spiegelman (2016), whose exact Berk–Jones statistic is M.

    Examples
    --------
    >>> import cdflab
    >>> from scipy import stats
    >>> result = cdflab.one_sample([-1.1, -0.32, 0.2, 0.85, 4.5], stats.norm(), "berk_jones")
    >>> round(result.statistic, 2), result.pvalue < 0.001, result.evidence.location
    (10.98, True, 4.5)
    """

    name = "berk_jones"
    title = "Berk–Jones"
    symbol = "−ln M"
    summary = "Asks of each ordered value how surprising it is, and takes the most surprising. Good far out in a tail."
    settings = (ONE_SAMPLE,)
    seconds_per_cell = 4e-8
    exact_with_atoms = True

    def statistic(self, batch: Batch, alternative: str) -> Floats:
        return 0.0 - np.min([_least_log_pvalue(*_log_levels(batch, sign)) for sign in signs(alternative)], axis=0)

    def evidence(self, batch: Batch, curves: Curves, alternative: str, statistic: float) -> Gap:
        """The most surprising observation. The band cannot tell, since bounds far out round to 1."""
        assert isinstance(batch, Probabilities)
        n, watched = batch.design.n, signs(alternative)
        logs = [_log_beta_cdf(n, np.arange(1, n + 1), _log_levels(batch, sign)[0][0])[::sign] for sign in watched]
        side, place = divmod(int(np.argmin(logs)), n)
        is_above = watched[side] > 0
        level = float((batch.u if is_above else batch.left)[0, place])
        return Gap(float(curves.values[place]), level, (place + is_above) / n, level)

    def bounds(self, design: OneSample, c: float, alternative: str) -> Pair:
        """Equal local levels: each order statistic breaks each of its bounds with chance exp(−c)."""
        lower, watched = _beta_quantiles(design.n, c), signs(alternative)
        return lower * (1 in watched), 1 - lower[::-1] * (-1 in watched)

    def exact(self, design: Design, alternative: str) -> Exact:
        """Bounds close to 1 have few digits left, so far in the tail they are judged by their mirror images."""
        assert isinstance(design, OneSample)
        n, plain = design.n, order_statistic_law(self, design, alternative)

        def is_in_tail(c: float) -> bool:
            return c > -math.log(1e-7 * n)

        def split(c: float) -> Split:
            if not is_in_tail(c):
                return band_split(*checked_bounds(self, design, c, alternative))
            edge, sides = _beta_quantiles(n, c), signs(alternative)
            if design.levels is None:
                alone = [band_split(edge, np.ones(n))[1]] * len(sides)
            else:
                alone = [band_split(_attained(edge, design.levels, sign), np.ones(n))[1] for sign in sides]
            # Order statistics are positively associated, so crossing both edges has at most the product's chance.
            outside = sum(alone)
            if len(sides) == 2 and outside > 1e-12:
                lower, upper = checked_bounds(self, design, c, alternative)
                outside = band_split(lower, upper)[1] - band_split(np.zeros(n), upper)[1] + alone[1]
            return complementary(1 - outside, outside)

        return ByThreshold(
            split,
            lambda c: (plain.seconds(c) + 2e-6 * n) * (2.5 if is_in_tail(c) else 1),
            self.typical_upper_quantile(design),
            margins=(0.0, 0.0) if design.continuous else (SAME, 1e-14),
        )

    def scale(self, design: Design) -> float:
        return 1.0

    def typical_upper_quantile(self, design: Design) -> float:
        return math.log(1000 * (2 + 14 * math.log(design.n)))


def _log_levels(batch: Batch, sign: int) -> Pair:
    """ln u and ln(1 − u) for the sorted sample, or with sign −1 for its mirror image."""
    assert isinstance(batch, Probabilities)
    if sign > 0:
        return batch.log_tails()
    below, above = batch.log_left_tails()
    return above[:, ::-1], below[:, ::-1]


def _attained(edge: Floats, levels: Levels, sign: int) -> Floats:
    """The greatest mass of a lower tail, or with sign −1 an upper one, that is at most each bound.

    Small masses come from the law's own tails, since the CDF's levels have no digits for them.
    """
    law, found = levels.law, levels.floor(edge) if sign > 0 else 1 - levels.ceiling(1 - edge)
    log_tail = law.logcdf if sign > 0 else law.logsf
    if log_tail is None:
        return found
    unknown = (edge > 0) & (edge < 1e-4)
    if law.atoms is not None and law.discrete:
        masses = np.exp(log_tail(law.atoms))[::sign]
        listed = unknown & (edge >= masses[0])
        found[listed], unknown = masses[np.searchsorted(masses, edge[listed], side="right") - 1], unknown & ~listed
    if unknown.any():
        x = invert(lambda x: 800 + sign * np.maximum(log_tail(x), -799), 800 + sign * np.log(edge[unknown]))
        found[unknown] = np.exp(log_tail(law.before(x) if sign > 0 else x))
    return found


def _least_log_pvalue(log_u: Floats, log_rest: Floats) -> Floats:
    """For rows of ln u and ln(1 − u), the least ln P(U_(i) ≤ u_i).

    That chance is at least Φ(−z), with z the signed root of the binomial deviance (Zubkov and Serov 2013). So only the
    few places whose z is near the largest need the incomplete beta function.
    """
    n, rows = log_u.shape[1], np.arange(len(log_u))
    share = np.arange(1, n + 1) / n
    deviance = -special.entr(share) - special.entr(1 - share) - share * log_u
    deviance[:, :-1] -= (1 - share[:-1]) * log_rest[:, :-1]
    signed = np.where(log_u < np.log(share), deviance, -deviance)
    first = np.argmax(signed, axis=1)
    least = _log_beta_cdf(n, first + 1, log_u[rows, first])
    z = -special.ndtri_exp(least)
    signed[rows, first] = -np.inf
    row, place = np.nonzero(signed > (z * np.abs(z) / (2 * n) * (1 - 1e-9 * np.sign(z)) - 1e-12)[:, np.newaxis])
    np.minimum.at(least, row, _log_beta_cdf(n, place + 1, log_u[row, place]))
    return least


def _log_beta_cdf(n: int, ranks: np.ndarray, log_u: Floats) -> Floats:
    """ln P(U_(i) ≤ u), which is the chance of at least i successes in n trials."""
    with np.errstate(divide="ignore"):
        logs = np.log(special.betainc(ranks, n + 1 - ranks, np.exp(log_u)))
    extreme = logs < math.log(FAR_TAIL)
    logs[extreme] = _log_far_tail(n, ranks[extreme], log_u[extreme])[0]
    return logs


def _log_far_tail(n: int, ranks: np.ndarray, log_u: Floats) -> Pair:
    """The same by its series, whose terms fall at least geometrically; and the sum over its first term."""
    u = np.exp(log_u)
    term, total, more = np.ones(len(u)), np.ones(len(u)), 0
    while term.max(initial=0) > 1e-17:
        term *= (n - ranks - more) / (ranks + more + 1) * u / (1 - u)
        total, more = total + term, more + 1
    ways = -np.log(ranks) - special.betaln(ranks, n + 1 - ranks)
    return ways + ranks * log_u + (n - ranks) * np.log1p(-u) + np.log(total), total


def _beta_quantiles(n: int, c: float) -> Floats:
    """For each rank, the u with P(U_(i) ≤ u) = exp(−c)."""
    ranks = np.arange(1, n + 1)
    u = special.betaincinv(ranks, n + 1 - ranks, max(math.exp(-max(c, 0)), FAR_TAIL))
    if c <= -math.log(FAR_TAIL) or math.isinf(c):
        return u * math.isfinite(c)
    # Newton's method. The logarithm of the chance is concave in ln u, so after one step it closes in from below.
    log_u = np.log(u)
    for _ in range(30):
        logs, total = _log_far_tail(n, ranks, log_u)
        step = (logs + c) * total / ranks
        log_u -= step
        if np.abs(step).max() < 1e-9:
            break
    return np.exp(log_u)
