"""Each lesson runs, and what it tells the student to notice is what happens."""

import re

import pytest
from markupsafe import Markup

from cdflab_app import LessonsPage
from cdflab_app.lessons import LESSONS


def numbers(page):
    return [float(found) for found in re.findall(r"\d+(?:\.\d+)?(?:e-\d+)?", page.sentence.text.replace("−", "-"))]


@pytest.mark.parametrize("key", [lesson.key for lesson in LESSONS])
def test_a_lesson_runs_with_its_code_and_holds_back_its_answer(key, capsys):
    page = LessonsPage(link={"lesson": key})
    lesson = page.lessons[key]
    assert (page.notices.text, page.query) == ("", f"page=lessons&lesson={key}".removesuffix("&lesson=ecdf"))
    exec(Markup(page.code.html).unescape(), {})
    assert capsys.readouterr().out
    assert "once you have made" in page._notice.text
    lesson.guess = lesson.right_choice
    assert "You were right" in page._notice.text


def test_the_gap_does_not_depend_on_the_law():
    assert len({LessonsPage(ecdf_law=law).sentence.text for law in ("normal", "exponential", "uniform")}) == 1


def test_the_share_of_draws_nears_the_exact_pvalue():
    *_, share, _, exact = numbers(LessonsPage(lesson="pvalue", pvalue_draws=2000))
    assert 2 < exact < 25
    assert share == pytest.approx(exact, abs=2)


@pytest.mark.parametrize(
    ("error", "wrong", "expected"), [(0.01, 4, [0.25, 0.01, 0.01]), (0.3, 4, [0.25, 0.25, 0.3]), (0.3, 1, [0.25] * 3)]
)
def test_the_three_distances_behave_as_described(error, wrong, expected):
    assert numbers(LessonsPage(lesson="distances", distances_error=error, distances_wrong=wrong)) == expected


def test_the_tail_tests_see_what_the_even_band_misses():
    _, even, pinched = numbers(LessonsPage(lesson="tails"))
    assert even < 40 < 80 < pinched
    *_, smirnov, vtest = numbers(LessonsPage(lesson="vtest"))
    assert vtest < 0.05 < smirnov


def test_the_winner_changes_with_the_departure():
    page, rankings = LessonsPage(lesson="power"), {}
    for departure in ("shift", "scale", "trimodal"):
        page.lessons["power"].departure = departure
        rankings[departure] = re.findall(r"([\w–]+) [\d.]+%", page.sentence.text)
    assert [ranking[0] for ranking in rankings.values()] == ["Anderson–Darling", "Kuiper", "Rosenblatt"]
    assert "Anderson–Darling" in rankings["trimodal"][2:]


@pytest.mark.parametrize("trap", ["fitted", "ties", "limit"])
def test_each_trap_rejects_too_seldom(trap, capsys):
    page = LessonsPage(lesson="traps", traps_trap=trap)
    *_, wrong, right = numbers(page)
    assert wrong < right <= 5
    exec(Markup(page.code.html).unescape(), {})
    right, wrong = map(float, capsys.readouterr().out.split())
    assert right < wrong
