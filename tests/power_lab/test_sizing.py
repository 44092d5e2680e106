import pytest
from scipy import stats

from cdflab import power, power_study, sample_size
from cdflab.alternatives import ALTERNATIVES

NORMAL = stats.norm()


def test_a_smooth_power_curve_is_crossed_once():
    found = sample_size("ks", NORMAL, stats.norm(0.3))
    assert power("ks", NORMAL, stats.norm(0.3), found.n - 1).power < 0.8 <= found.result.power
    assert (found.first, found.interval, found.m) == (found.n, (found.n, found.n), None)


@pytest.mark.parametrize(("ratio", "target"), [(1, 0.5), (1, 0.72), (1.5, 0.6), (2, 0.9)])
def test_a_saw_is_followed_to_its_last_dip(ratio, target):
    found = sample_size("ks", NORMAL, ALTERNATIVES["lehmann"](3), target, ratio=ratio)
    sizes = list(range(1, 2 * found.n + 20))
    table = power_study("ks", "lehmann", sizes, [-int(-ratio * n // 1) for n in sizes], effects=3)
    assert found.first == table.n[table.power >= target].min()
    assert found.n == table.n[table.power < target].max() + 1
    assert found.m == table.m[found.n - 1]


def test_the_report_warns_of_a_dip():
    found = sample_size("ks", NORMAL, ALTERNATIVES["lehmann"](2), 0.5, ratio=1)
    assert found.first < found.n < found.checked_to
    assert f"n = {found.first} reaches it too" in repr(found)


def test_a_simulated_answer_brackets_the_exact_one():
    exact = sample_size("ks", NORMAL, stats.norm(0.5)).n
    low, high = sample_size("ks", NORMAL, stats.norm(0.5), method="monte-carlo", resamples=2000, rng=0).interval
    assert low <= exact <= high < 1.25 * low


def test_one_observation_can_be_enough():
    assert sample_size("ks", NORMAL, stats.norm(10)).n == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"truth": NORMAL, "most": 50}, "not reached for good by n=50, where the power is 0.05"),
        ({"power": 0.01}, "power=0.01"),
        ({"ratio": 0}, "ratio=0"),
        ({"test": "vincze"}, "second sample"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ValueError, match=message):
        sample_size(**{"test": "ks", "null": NORMAL, "truth": stats.norm(1)} | changes)
