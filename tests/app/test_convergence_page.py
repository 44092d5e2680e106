"""The Convergence page without a browser."""

import html

import pytest

import cdflab
from cdflab_app.pages.convergence import ConvergencePage, answers


@pytest.mark.parametrize(
    ("test", "setting"), [(name, setting) for name, test in cdflab.TESTS.items() for setting in test.settings]
)
def test_every_test_is_shown_with_python_that_runs(test, setting, monkeypatch, capsys):
    monkeypatch.setattr(answers, "LADDER", (3, 5))
    page = ConvergencePage(link={"setting": setting, "test": test, "n": "6", "kept": "1x1"})
    assert page.notices.text == ""
    names = {}
    exec(html.unescape(page.code.html), names)
    assert len(capsys.readouterr().out.splitlines()) == 2
    if "found" in names:
        assert f"{100 * names['found'].sizes[1]:.2g}% of the time" in page.sentence.text


def test_two_samples_approach_prohorovs_limit_slowly(monkeypatch):
    monkeypatch.setattr(answers, "LADDER", (10, 20))
    assert "0.85% of the time: it is too cautious" in ConvergencePage(test="prohorov", n=30).sentence.text


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 400), (7, 11), (100, 99), (1000, 1000)])
def test_the_heat_map_keeps_the_mass_at_any_sizes(n, m):
    joint = answers.joint(cdflab.TESTS["vincze"], "greater", n, m, 2.8 / (n * m * (n + m)) ** 0.5)
    assert joint.cells.shape == (len(joint.gaps), len(joint.ranks))
    assert joint.cells.size < 12_000
    assert joint.cells.sum() == pytest.approx(1, abs=5e-4)
