"""The Test page's results. Each change passes through three jobs: the picture, the verdict, and the other tests."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import cdflab
from cdflab.pictures import Picture
from cdflab_app.choices import K_SAMPLE, RoundingPicker
from cdflab_app.data_source import ReportButton
from cdflab_app.frame import Card, Page, Text, control, row, stack
from cdflab_app.pages.testing import answers, groups, wording
from cdflab_app.pages.testing.anatomy import AnatomyCards
from cdflab_app.pages.testing.answers import Asked, Declined, Outcome, Shortcuts, Verdict
from cdflab_app.pages.testing.questions import SEED
from cdflab_app.plots import Plot

# While a slider is still moving, the table of all tests would be thrown away unseen.
TABLE_DELAY_SECONDS = 0.25


@dataclass(frozen=True, eq=False)
class Sequel:
    """What follows the verdict. `rows` is empty until the table is worth showing."""

    shortcuts: Shortcuts = field(default_factory=Shortcuts)
    rows: list[Outcome] = field(default_factory=list)
    is_whole: bool = False


class Results:
    def __init__(self, page: Page, rounding: RoundingPicker, offer: Any) -> None:
        """`offer` is a button to stand beside that of the report."""
        self._page, self._rounding, self._report = page, rounding, ReportButton(page)
        self._observed: tuple[Any, cdflab.Observation] | None = None
        self._last: Asked | None = None
        self.ecdf, self._null = Plot("The two CDFs", "ecdf", 330), Plot("How unusual is the statistic?", "null", 260)
        self.notes, self.table = Text(name="notes"), Text(name="comparison")
        self.table_card = Card("Every test on the same data", self.table)
        self.table_card.summary = "Choose your test before looking: the smallest of many p-values is not a p-value."
        self._drawing = page.job(self.ecdf.card)
        self._judging = page.job(page.sentence, self._null.card, self.notes, after=self._drawing)
        self._anatomy, self._groups = AnatomyCards(self._judging), groups.GroupCards(page, after=self._drawing)
        self._comparing = page.job(self.table_card, after=self._judging)
        offer.styles = self._report.view.styles = {"align-self": "end"}
        tools = row(control(page.state, "scale"), control(page.state, "view"), offer, self._report.view, least=160)
        self.main = stack(self.ecdf.card, tools, self.notes, gap=8)
        self.details = stack(self._anatomy.view, self._groups.view, row(self._null.card, self.table_card, least=420))

    def clear(self, prompt: str) -> None:
        self._drawing.cancel()
        self._report.offer(None)
        self._observed = self._last = None
        self.main.visible = self.details.visible = False
        self._page.sentence.show(prompt)
        self._page.code.show("")

    def answer(self, asked: Asked) -> None:
        self._report.offer(None)
        self.main.visible = self.details.visible = True
        question, last = asked.question, self._observed
        if question.setting == K_SAMPLE:
            self._drawing.run(partial(groups.verdict, asked), partial(self._judge_groups, asked))
            return
        # New data that cannot be tested lose nothing: the earlier result stays, marked as such.
        keeps_earlier = self._last is not None and self._last.question.selection != question.selection

        def observe() -> tuple[cdflab.Observation, Picture | None] | cdflab.Refusal:
            try:
                observation = last[1] if last and last[0] == question.key else question.observe()
            except cdflab.Refusal as refusal:
                if keeps_earlier or question.selection is None or len(question.names) > 1:
                    raise
                return refusal.with_traceback(None)
            return observation, answers.preview(asked, observation)

        self._drawing.run(observe, partial(self._draw, asked))

    def _draw(self, asked: Asked, seen: tuple[cdflab.Observation, Picture | None] | cdflab.Refusal) -> None:
        self._last, self.ecdf.card.title = asked, "The two CDFs"
        self._groups.hide()
        if isinstance(seen, cdflab.Refusal):
            self._judging.cancel()
            self._decline(asked, Declined(asked.criterion, seen.plain), drawn=False)
            rows = [Declined(test, seen.plain) for test in answers.tests_for(asked.question.setting)]
            self.table.show(wording.comparison([*rows], asked))
            return
        observation, drawn = seen
        self._observed, self.ecdf.card.visible = (asked.question.key, observation), drawn is not None
        self._rounding.found(observation.resolution)
        self.ecdf.show(drawn)
        self._judging.run(partial(answers.verdict, asked, observation), partial(self._judge, asked, observation))

    def _decline(self, asked: Asked, declined: Declined, drawn: bool) -> None:
        self.ecdf.card.visible &= drawn
        self._null.card.visible = False
        self._anatomy.show([])
        self.notes.show("")
        self._page.sentence.show(wording.no_verdict(declined, others=drawn))
        self._page.code.show(asked.source())

    def _judge(self, asked: Asked, observation: cdflab.Observation, verdict: Verdict | Declined) -> None:
        if isinstance(verdict, Declined):
            self._decline(asked, verdict, drawn=True)
            self._follow(asked, partial(_sequel, asked, observation, verdict))
            return
        result, self._null.card.visible = verdict.result, True
        self.ecdf.show(verdict.curves)
        self._null.show(verdict.null)
        self._anatomy.show(verdict.anatomy)
        code = asked.source(verdict.resamples)
        sizes = [result.n] if result.m is None else [result.n, result.m]
        report = _Report(asked, result, code, sizes, [verdict.curves, verdict.null])
        self._state(report)
        self._follow(asked, partial(_sequel, asked, observation, result), report)

    def _judge_groups(self, asked: Asked, found: tuple[cdflab.Result, Picture]) -> None:
        (result, drawn), self._last, self.ecdf.card.title = found, asked, "The groups' CDFs"
        self._judging.cancel()
        self.ecdf.card.visible, self._null.card.visible = True, False
        self._anatomy.show([])
        self.ecdf.show(drawn)
        report = _Report(asked, result, asked.source(), [gap.n for gap in result.evidence.gaps], [drawn])
        self._state(report)
        self._groups.show(result, asked.alpha)
        self._follow(asked, partial(_paced, Sequel(), groups.every_test(result)), report)

    def _state(self, report: "_Report") -> None:
        self._page.sentence.show(wording.verdict(report.result, report.asked.question.claim, report.asked.alpha))
        self.notes.show(wording.notes(report.result, report.asked, Shortcuts()))
        self._page.code.show(report.code)
        self._report.offer(report.html)

    def _follow(self, asked: Asked, compute: Any, report: "_Report | None" = None) -> None:
        def show(sequel: Sequel) -> None:
            if sequel.rows:
                self.table.show(wording.comparison(sequel.rows, asked))
            if report is not None:
                self.notes.show(wording.notes(report.result, asked, sequel.shortcuts))
                self._report.offer(replace(report, sequel=sequel).html)

        self._comparing.run(compute, show, TABLE_DELAY_SECONDS)


def _sequel(asked: Asked, observation: cdflab.Observation, chosen: Outcome) -> Iterator[Sequel]:
    sequel = Sequel() if isinstance(chosen, Declined) else Sequel(answers.shortcuts(asked, observation))
    if sequel.shortcuts != Shortcuts():
        yield sequel
    yield from _paced(sequel, answers.every_test(observation, chosen, asked.wish, asked.alpha))


def _paced(sequel: Sequel, tables: Any) -> Iterator[Sequel]:
    started, rows = time.monotonic(), []
    for rows in tables:
        # A table that is quick to make appears whole, so that the page below it keeps still.
        if time.monotonic() - started > 1:
            yield replace(sequel, rows=rows)
    yield replace(sequel, rows=rows, is_whole=True)


@dataclass(frozen=True, eq=False)
class _Report:
    asked: Asked
    result: cdflab.Result
    code: str
    sizes: list[int]
    pictures: list[Picture]
    sequel: Sequel = field(default_factory=Sequel)

    def html(self) -> str:
        asked, sequel = self.asked, self.sequel
        return cdflab.html_report(
            self.result,
            data=asked.question.account(self.sizes),
            alpha=asked.alpha,
            seed=SEED,
            code=self.code,
            notes=wording.shortcut_notes(self.result, asked, sequel.shortcuts),
            pictures=self.pictures,
            tables={"Every test on the same data": wording.outcomes(sequel.rows, asked)} if sequel.is_whole else None,
            **asked.question.labels,
        )
