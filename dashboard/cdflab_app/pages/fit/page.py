"""Lay out the Fit page. One job fills the ranking, a second draws the chosen law, and a third sums up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

import cdflab
from cdflab.pictures import Picture, picture, rename
from cdflab_app.choices import RoundingPicker, without_advice
from cdflab_app.data_source import SIMULATED, DataPicker, ReportButton
from cdflab_app.formulas import FIT_PAGE
from cdflab_app.frame import Card, Markup, Page, Text, control, fold, main_control, redraw_button, row, stack
from cdflab_app.pages.fit import answers, wording
from cdflab_app.pages.fit.answers import SEED, Question
from cdflab_app.pages.fit.state import BEST, FamilyMenu, FitState
from cdflab_app.plots import Plot

RANKING_SUMMARY = (
    "Choose a row to see that law. A lower AIC is better, and a difference under 2 means little. Each p-value holds "
    "for a family named in advance; the winner's is optimistic, since it won by fitting."
)
NO_BAND = "This fit failed for too many resamples to give a band."


@dataclass(frozen=True, eq=False)
class Ranking:
    question: Question
    table: pd.DataFrame

    @property
    def is_whole(self) -> bool:
        return len(self.table) == self.table.attrs["planned"]

    @property
    def results(self) -> dict[str, cdflab.Result]:
        return self.table.attrs["results"]


class FitPage(Page):
    key = "fit"
    title = "Which law fits?"
    purpose = "Fit the families of laws that suit the data, rank them, and see where each one misses."
    State = FitState
    formulas = FIT_PAGE

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        state = self.state
        self.data = DataPicker(self)
        self.rounding, self._report = self.link(RoundingPicker()), ReportButton(self)
        self._asked: Question | None = None
        self._ranking: Ranking | None = None
        # What the second and third jobs were last asked, so that they are not asked twice.
        self._drawn: tuple[Any, ...] | None = None
        self._summed: tuple[Any, ...] | None = None
        self._pictures: list[Picture | None] | None = None
        self._menu, self._is_offering = FamilyMenu(), False
        self._menu.param.watch(self._pick, "family")
        self._simulation = stack(control(state, "law"), control(state, "n", log=True), redraw_button(state), gap=9)
        self._seed = control(state, "seed", kind="number")
        controls = stack(
            *self.data.controls,
            self._simulation,
            self.rounding.view,
            main_control(control(self._menu, "family", kind="menu")),
            self._report.view,
            fold("More settings", control(state, "test"), control(state, "alpha"), self._seed),
            gap=9,
        )
        self._table = Text(name="ranking", choose=partial(setattr, state, "family"))
        self._notes = Text(name="notes")
        self._table_card = Card("The families, best first", self._table, summary=RANKING_SUMMARY)
        self._plots = [Plot("The law over the sample's CDF", "ecdf", 220), Plot("Q–Q plot", "qq", 220)]
        self._plots.append(Plot("The law over the histogram", "histogram", 400))
        self._overview = Plot("The ranking as a picture", "ranking", 400)
        cdf, quantiles, histogram = (plot.card for plot in self._plots)
        self._fitting = self.job(self._table_card, self._overview.card)
        self._drawing, self._summing = self.job(cdf, quantiles, histogram), self.job(self.sentence)
        self._main = row(self._table_card, stack(cdf, quantiles), least=380)
        self._rest = stack(self._notes, row(histogram, self._overview.card, least=380))
        return [controls], [self._main, self._rest, self.data.preview]

    def _pick(self, event: Any) -> None:
        if not self._is_offering:
            self.state.family = event.new

    def refresh(self) -> None:
        selection, simulated = self.data.select(), self.data.data == SIMULATED
        self._simulation.visible = self._seed.visible = simulated
        self.rounding.view.visible = selection is not None
        self.rounding.follow(selection)
        self._main.visible = self._rest.visible = simulated or selection is not None
        question = Question.of(self.state, selection, self.rounding.argument) if self._main.visible else None
        if question is not None and question == self._asked:
            if self._ranking is not None:
                self._show(self._ranking)
            return
        self._asked, self._ranking, self._drawn, self._summed = question, None, None, None
        self._report.offer(None)
        for job in (self._fitting, self._drawing, self._summing):
            job.cancel()
        self._table.show("")
        self._notes.show("")
        for plot in (*self._plots, self._overview):
            plot.show(None)
        self.code.show("")
        self.sentence.show(self.data.prompt if question is None else f"Fitting laws to {question.subject}…")
        if question is not None:
            self._fitting.run_posting(partial(_rank, question), partial(self._arrived, question))

    def _arrived(self, question: Question, found: pd.DataFrame | str) -> None:
        if isinstance(found, str):
            self.sentence.show(Markup("<b>No law can be fitted.</b> {}").format(found))
        else:
            self._ranking = Ranking(question, found)
            self._show(self._ranking)

    def _show(self, ranking: Ranking) -> None:
        question, table, alpha = ranking.question, ranking.table, self.state.alpha
        wished = self.state.family if self.state.family in ranking.results else BEST
        family = wished or answers.best_title(table, alpha)
        self._table.show(wording.ranking(table, family, alpha))
        self._table_card.progress = len(table) / table.attrs["planned"]
        self._overview.show(picture(table, alpha=alpha, chosen=family))
        self._offer(sorted(ranking.results), wished)
        self.code.show(question.source(family, alpha))
        if not ranking.is_whole:
            self.sentence.show(f"Fitting laws to {question.subject}: {len(table)} of {table.attrs['planned']} done…")
        elif self._summed != (alpha,):
            self._summed = (alpha,)
            labels = {"names": [question.name], "x_label": question.variable, "alpha": alpha}
            self._summing.run(partial(cdflab.summarize, table, **labels), self.sentence.show)
        if family is not None and self._drawn != (family, alpha):
            self._drawn, self._pictures = (family, alpha), None
            draw = partial(answers.law_pictures, question, family, ranking.results[family], alpha)
            self._drawing.run(draw, partial(self._draw, ranking, family))
        self._offer_report()

    def _offer(self, titles: list[str], wished: str) -> None:
        """Filling the menu is no choice, and must not undo one that a link made for a family still to come."""
        self._is_offering = True
        try:
            self._menu.param.family.objects = {"The best": BEST} | {title: title for title in titles}
            self._menu.family = wished
        finally:
            self._is_offering = False

    def _draw(self, ranking: Ranking, family: str, pictures: list[Picture | None]) -> None:
        (fit,), result = ranking.table[ranking.table["title"] == family].itertuples(), ranking.results[family]
        summaries = f"By {fit.estimator}: {wording.estimates(fit)}.", None if pictures[1] else NO_BAND, None
        titles = f"{family} law over the sample's CDF", "Q–Q plot", f"{family} law over the histogram"
        for plot, drawn, summary, title in zip(self._plots, pictures, summaries, titles, strict=True):
            plot.show(drawn, summary)
            plot.card.title = title
        notes = (rename(without_advice(note), [ranking.question.name]) for note in result.notes)
        self._notes.show(Markup().join(Markup("<p>{}</p>").format(note) for note in notes))
        self.rounding.found(max(each.resolution for each in ranking.results.values()))
        self._pictures = pictures
        self._offer_report()

    def _offer_report(self) -> None:
        ranking, overview = self._ranking, self._overview.picture
        if ranking is None or not ranking.is_whole or not ranking.results or self._pictures is None:
            self._report.offer(None)
            return
        question, size = ranking.question, next(iter(ranking.results.values())).n
        report = partial(
            cdflab.html_report,
            ranking.table,
            data=question.selection.account([size]) if question.selection else "Simulated by the Python below.",
            names=[question.name],
            x_label=question.variable,
            alpha=self.state.alpha,
            seed=SEED,
            code=question.source(self._drawn[0] if self._drawn else None, self.state.alpha),
            pictures=list(filter(None, [overview, *self._pictures])),
        )
        self._report.offer(report)


def _rank(question: Question, post: Any) -> pd.DataFrame | str:
    """A refusal is the page's answer, since no earlier one is left to keep."""
    try:
        return question.rank(post)
    except cdflab.Refusal as refusal:
        return refusal.plain
