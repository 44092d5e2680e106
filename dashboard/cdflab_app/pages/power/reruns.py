"""The cards that show a published table beside its rerun."""

from typing import Any

import numpy as np
import pandas as pd

from cdflab.criteria import TESTS
from cdflab_app.frame import Card, Markup, Text, row, stack
from cdflab_app.pages.power import published, wording
from cdflab_app.pages.power.answers import Progress
from cdflab_app.pages.power.questions import Question
from cdflab_app.pages.power.state import ALEXANDER, FERGER
from cdflab_app.plots import style
from cdflab_app.plots.power import Curve, Dot, PowerCurves, legend_entry

SERIES = {name: place for place, name in enumerate(TESTS)}


class Reruns:
    """`main` holds the first card of each table, and `rest` the others."""

    def __init__(self) -> None:
        self._alexander, self._ferger, self._tails = (Text(name=name) for name in ("alexander", "ferger", "tails"))
        self._means = PowerCurves("ferger-means", "Mean p-value", rings=True)
        legend = [
            legend_entry(f"{title}, computed", SERIES[name])
            for title, name in zip(("V-test", "Smirnov"), published.FERGER_TESTS, strict=True)
        ]
        self.cards = {
            ALEXANDER: Card("Alexander's power table, printed and computed", self._alexander),
            FERGER: Card(
                "Ferger's Table 1, printed and computed",
                self._means.figure,
                legend=[*legend, ("As printed", style.NEUTRAL, "ring")],
            ),
        }
        self._further = row(
            Card("The table itself: mean p-values", self._ferger),
            Card("Where the V-test does win", self._tails, summary=published.TAILS_SUMMARY),
        )
        self.main, self.rest = stack(), stack()

    def arrange(self, study: str) -> None:
        """Only the chosen table's cards are sent to the browser, which would lay out hidden ones too."""
        wanted = [self.cards[study]] if study in self.cards else [], [self._further] * (study == FERGER)
        for holder, objects in zip((self.main, self.rest), wanted, strict=True):
            holder.visible = bool(objects)
            if holder.objects != objects:
                holder.objects = objects

    @staticmethod
    def questions(study: str, resamples: int, seed: int) -> list[Question]:
        return {ALEXANDER: published.alexander_questions, FERGER: published.ferger_questions}[study](resamples, seed)

    def show(self, study: str, resamples: int, progress: Progress) -> tuple[Markup, Any]:
        """Returns the page's sentence, and the table to download."""
        card = self.cards[study]
        card.progress = progress.share
        if progress.refusal:
            for text in (self._alexander, self._ferger, self._tails):
                text.show("")
            self._means.show([], "Size of each sample")
            self._means.show_dots([])
            card.summary = progress.refusal
            return Markup.escape(progress.refusal), None
        if study == ALEXANDER:
            found = published.alexander_comparison(progress.tables)
            self._alexander.show(published.alexander_table(found))
            card.summary = f"{published.ALEXANDER_SUMMARY} {wording.effort(found, resamples)}"
            return published.alexander_sentence(found), found
        found, tails = published.ferger_comparison(progress.tables[0]), progress.tables[1]
        self._draw(found)
        self._ferger.show(published.ferger_table(found))
        self._tails.show(published.tails_table(tails))
        card.summary = f"{published.FERGER_SUMMARY} {wording.effort(found, resamples)}"
        return published.ferger_sentence(found), pd.concat([found, tails], ignore_index=True)

    def _draw(self, found: pd.DataFrame) -> None:
        curves = []
        for name, rows in found.groupby("test", sort=False):
            mean, reach = rows.mean_strict_pvalue.to_numpy(), (rows.mean_pvalue_high - rows.mean_pvalue).to_numpy()
            curves.append(Curve(SERIES[name], rows.n.to_numpy(), mean, np.maximum(mean - reach, 0), mean + reach))
        self._means.show(curves, "Size of each sample", top=0.32)
        self._means.show_dots([Dot(SERIES[cell.test], cell.n, cell.printed) for cell in found.itertuples()])
