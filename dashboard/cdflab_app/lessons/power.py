"""No test wins everywhere."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import param

import cdflab
from cdflab.alternatives import ALTERNATIVES
from cdflab_app.choices import LAWS
from cdflab_app.frame import Card, control, number, percent
from cdflab_app.lessons.lesson import Finding, Lesson
from cdflab_app.plots import style
from cdflab_app.plots.power import Curve, DeparturePlots, PowerCurves, legend_entry

TESTS = ["ks", "kuiper", "rosenblatt", "anderson_darling"]
SIZE, RESAMPLES, STEPS = 40, 3000, 10
# The effect at which the best of these tests nearly always rejects.
STRONGEST = {"shift": 0.8, "scale": 0.4, "trimodal": 4.0, "contamination": 0.3}


def _effects(departure: str) -> list[float]:
    return np.linspace(ALTERNATIVES[departure].null_effect, STRONGEST[departure], STEPS + 1).round(6).tolist()


@cache
def _study(departure: str) -> Any:
    return cdflab.power_study(TESTS, departure, SIZE, effects=_effects(departure), resamples=RESAMPLES, rng=0)


class NoWinnerLesson(Lesson):
    key = "power"
    title = "No test wins everywhere"
    question = "Power is the chance that a test notices a real departure. Why not always use the most powerful test?"
    prediction = "Anderson–Darling is the best of these four at finding a shift. At finding three humps it will be…"
    choices = ("best again", "about average", "far behind")
    right_choice = 2
    notice = (
        "Every test spends the same 5% of false alarms, each on the shapes that it watches most. Anderson–Darling "
        "watches the tails and broad drifts, Kuiper one crowded interval, and Rosenblatt several at once. Choose by "
        "the departure that you fear, and choose before you look at the data."
    )

    departure = param.Selector(objects={ALTERNATIVES[name].title: name for name in STRONGEST}, label="Departure")
    strength = param.Integer(6, bounds=(0, STEPS), label="Strength, from 0 to 10")

    def build(self) -> tuple[Sequence[tuple[str, Any]], Sequence[Card]]:
        self._curves, self._laws = PowerCurves(height=280), DeparturePlots(height=280)
        legend = [legend_entry(cdflab.TESTS[name].title, place) for place, name in enumerate(TESTS)]
        laws = [("Hypothesis", style.REFERENCE, "line"), ("Truth", style.TRUTH, "line")]
        self._cards = [
            Card("How often each test rejects", self._curves.figure, legend=legend),
            Card("The departure", self._laws.density, legend=laws),
        ]
        self._cards[
            0
        ].summary = f"Samples of {SIZE}, at the 5% level. Shading is the 95% interval of a simulated curve."
        steps = [
            ("Try each kind of departure, and see which curve is on top.", control(self, "departure", kind="menu")),
            ("At strength 0 the hypothesis is true, and every test rejects 5% of samples.", control(self, "strength")),
        ]
        return steps, self._cards

    def find(self, settings: Any) -> Finding:
        family, effect = ALTERNATIVES[settings.departure], _effects(settings.departure)[settings.strength]
        table = _study(settings.departure)
        columns = ("effect", "power", "low", "high")
        by_test = [rows for _, rows in table.groupby("test", sort=False)]
        curves = [Curve(place, *(rows[name].to_numpy() for name in columns)) for place, rows in enumerate(by_test)]
        ranked = sorted(zip((curve.y[settings.strength] for curve in curves), TESTS, strict=True), reverse=True)

        def draw() -> None:
            self._curves.show(curves, family.effect_label, 0.05)
            self._curves.mark(effect)
            self._laws.show(LAWS["normal"].law, family(effect))
            self._cards[1].summary = family.summary

        powers = ", ".join(f"{cdflab.TESTS[name].title} {percent(power)}" for power, name in ranked)
        code = (
            f'import cdflab\n\ntable = cdflab.power_study(\n    {TESTS}, "{settings.departure}", {SIZE},\n'
            f"    effects=[{effect!r}], resamples={RESAMPLES}, rng=0,\n)\n"
            + 'print(table[["test", "power", "low", "high"]])'
        )
        return Finding(f"Power at an effect of {number(effect)}: {powers}.", code, draw)
