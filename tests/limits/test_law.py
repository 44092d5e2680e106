"""What holds for every limit law."""

import numpy as np
import pytest
from scipy import special

from cdflab import limits

STEPS = [(0, 0.3, 1, 1), (0.3, 0.6, 2, 2), (0.7, 0.9, 0.5, 0.8)]
MAKERS = {
    **{
        f"{make.__name__}-{two_sided}": lambda make=make, given=given, two_sided=two_sided: make(*given, two_sided)
        for make, given in [
            (limits.kolmogorov, ()),
            (limits.vincze, ()),
            (limits.brownian_supremum, ()),
            (limits.ornstein_uhlenbeck, (1.5,)),
            (limits.weighted_bridge, (STEPS,)),
        ]
        for two_sided in (True, False)
    },
    "signed-window": lambda: limits.weighted_bridge([(0.2, 0.6, 1, 1)], False),
    "scaled-window": lambda: limits.weighted_bridge([(0.2, 0.6, 1, 1)], False).scaled(30),
    "kuiper": limits.kuiper,
    "watson": limits.watson,
    "cramer-von-mises": limits.cramer_von_mises,
    "anderson-darling": limits.anderson_darling,
    "singular-weight": lambda: limits.quadratic(lambda t: (t * (1 - t)) ** -1.5),
    **{f"prohorov-{slope}": lambda slope=slope: limits.prohorov(slope) for slope in (0.1, 1, 10, 100)},
}


@pytest.fixture(params=MAKERS)
def law(request):
    return MAKERS[request.param]()


def test_quantiles_invert_both_tails(law):
    levels = np.array([1e-100, 1e-20, 0.01, 0.5, 0.99])
    np.testing.assert_allclose(law.sf(law.isf(levels)), levels, rtol=1e-10)
    levels = np.array([1e-4, 0.3, 0.999])
    np.testing.assert_allclose(law.cdf(law.ppf(levels)), levels, rtol=1e-9)


def test_the_upper_tail_is_positive_and_falls_to_1e_minus_100(law):
    x = np.linspace(law.ppf(1e-6), law.isf(1e-100), 150)
    sf = law.sf(x)
    assert (np.diff(sf) < 0).all()
    assert sf[-1] > 0
    np.testing.assert_allclose(sf + law.cdf(x), 1, rtol=1e-12)


def test_the_density_integrates_to_the_cdf(law):
    low, high = law.ppf([0.001, 0.999])
    nodes, weights = special.roots_legendre(60)
    total = law.pdf(low + (high - low) * (nodes + 1) / 2) @ weights * (high - low) / 2
    assert total == pytest.approx(0.998, abs=1e-8)


def test_every_number_gives_a_probability(law):
    sizes = np.array([1e-320, 1e-200, 1e-30, 1e-9, 1e-3, 0.04, 1, 30, 1e3, 1e30, 1e300, np.inf])
    x = np.concatenate([-sizes[::-1], [0], sizes])
    cdf = law.cdf(x)
    assert (cdf[0], cdf[-1], law.sf(-np.inf), law.sf(np.inf)) == (0, 1, 1, 0)
    assert (np.diff(cdf) >= -1e-15).all()
    assert np.isfinite(law.pdf(x)).all()


def test_shapes_are_kept_and_nan_passes_through(law):
    for function in (law.cdf, law.sf, law.pdf, law.ppf, law.isf):
        assert type(function(0.5)) is float
        assert np.isnan(function(np.nan))
        assert function([]).shape == (0,)
        np.testing.assert_allclose(function([[0.5], [np.nan]]), [[function(0.5)], [np.nan]], rtol=1e-12)


def test_levels_0_and_1_give_the_ends_of_the_support():
    assert limits.kuiper().ppf([0, 1]).tolist() == [0, np.inf]
    assert limits.ornstein_uhlenbeck(1, False).isf([0, 1]).tolist() == [np.inf, -np.inf]


def test_scaling_stretches_the_law():
    law, scaled = limits.kuiper(), limits.kuiper().scaled(3)
    assert scaled.sf(6) == law.sf(2)
    assert scaled.pdf(6) == pytest.approx(law.pdf(2) / 3)
    assert scaled.isf(0.05) == pytest.approx(3 * law.isf(0.05))
    assert repr(scaled) == "<LimitLaw: 3 × Kuiper>"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: limits.kuiper().ppf([0.5, 1.5]), ValueError, "q=1.5"),
        (lambda: limits.kuiper().isf(-0.1), ValueError, "q=-0.1"),
        (lambda: limits.kuiper().cdf("1"), TypeError, "x='1'"),
        (lambda: limits.kuiper().scaled(0), ValueError, "factor=0"),
        (lambda: limits.kolmogorov("greater"), TypeError, "two_sided='greater'"),
        (lambda: limits.prohorov(101), ValueError, "slope=101"),
        (lambda: limits.ornstein_uhlenbeck(np.inf, True), ValueError, "duration=inf"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
