"""The papers' tables. Each tolerance is four standard errors of the difference from the recomputed value."""

import math

import pytest
from scipy import stats

from cdflab import power_study
from cdflab.alternatives import ALTERNATIVES, ferger_example
from tests.tables import rows

UNIFORM = stats.uniform()
LAWS = {
    "U[0,1]": UNIFORM,
    "U^2": ALTERNATIVES["lehmann"](2, UNIFORM),
    "U^3": ALTERNATIVES["lehmann"](3, UNIFORM),
    "2-sided U^2": ALTERNATIVES["two_sided"](2, UNIFORM),
    "bimodal": ALTERNATIVES["bimodal"](2, UNIFORM),
    "trimodal": ALTERNATIVES["trimodal"](2, UNIFORM),
    **{f"N({name},1)": stats.norm(float(name)) for name in ("0", ".5", ".75", "1")},
    **{f"N(0,{variance})": stats.norm(0, math.sqrt(variance)) for variance in (2, 4)},
}


@pytest.mark.parametrize(
    ("samples", "null", "n"), sorted({(row["samples"], row["null"], row["n"]) for row in rows("alexander_power")})
)
def test_alexanders_table(samples, null, n):
    cells = [row for row in rows("alexander_power") if (row["samples"], row["null"], row["n"]) == (samples, null, n)]
    truths = {row["alternative"]: LAWS[row["alternative"]] for row in cells}
    m, alpha = (None, 0.05) if samples == "1" else (int(n), 0.25)
    table = power_study(["ks", "prohorov"], truths, int(n), m, null=LAWS[null], alpha=alpha, rng=0)
    table = table.set_index(["truth", "test"])
    for cell in cells:
        found, expected = table.loc[cell["alternative"], cell["test"]], float(cell["recomputed"])
        error = math.hypot((found.high - found.low) / 3.92, math.sqrt(expected * (1 - expected) / 40_000))
        assert found.power == pytest.approx(expected, abs=4 * error), cell
    if m:
        assert table["size"].round(4).tolist()[:2] == [0.2391, 0.2351]


def test_fergers_table():
    cells = rows("ferger_table1")
    sizes = sorted({int(row["n"]) for row in cells})
    table = power_study(
        ["vincze", "ks"], "shift", sizes, sizes, effects=0.4, alternative="greater", pvalues=True, resamples=5000, rng=0
    ).set_index(["n", "test"])
    for cell in cells:
        found = table.loc[int(cell["n"]), {"p_V": "vincze", "p_S": "ks"}[cell["column"]]]
        error = math.hypot((found.mean_pvalue_high - found.mean_pvalue_low) / 3.92, float(cell["recomputed_se"]))
        assert found.mean_strict_pvalue == pytest.approx(float(cell["recomputed"]), abs=4 * error), cell
        assert found.mean_pvalue == pytest.approx(float(cell["recomputed_non_strict"]), abs=4 * error), cell
        if cell["status"] == "misprint":
            assert float(cell["printed"]) > found.mean_strict_pvalue + 4 * error


# V and Smirnov, then both randomised, from 100,000 replicates; Example 1 is given as (G(τ), δ).
V_AGAINST_SMIRNOV = [
    (None, 20, (0.253, 0.251), (0.275, 0.280)),
    (None, 50, (0.491, 0.458), (0.496, 0.529)),
    (None, 100, (0.748, 0.752), (0.749, 0.787)),
    (None, 200, (0.950, 0.961), (0.950, 0.966)),
    ((0.02, 5), 100, (0.411, 0.180), (0.411, 0.216)),
    ((0.02, 5), 200, (0.688, 0.359), (0.688, 0.388)),
    ((0.05, 3), 100, (0.489, 0.275), (0.489, 0.321)),
    ((0.05, 3), 200, (0.779, 0.559), (0.779, 0.588)),
    ((0.01, 2), 200, (0.074, 0.054), (0.074, 0.062)),
]


@pytest.mark.parametrize(("example", "n", "plain", "randomised"), V_AGAINST_SMIRNOV)
def test_the_v_test_against_smirnovs(example, n, plain, randomised):
    truth, alternative = (ferger_example(example[0])(example[1]), "less") if example else (stats.norm(0.4), "greater")
    for randomize, expected in ((False, plain), (True, randomised)):
        options = {"alternative": alternative, "randomize": randomize, "resamples": 6000, "rng": 0}
        table = power_study(["vincze", "ks"], truth, n, n, **options)
        for found, value in zip(table.power, expected, strict=True):
            assert found == pytest.approx(value, abs=4 * math.sqrt(value * (1 - value) * (1 / 6000 + 1e-5)))
        assert table.wins[0] or not example
