"""The three distances, and Prohorov's worst sets and matchings."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import param

import cdflab
from cdflab_app.frame import Card, control, number
from cdflab_app.lessons.lesson import Finding, Lesson
from cdflab_app.pages.distances.comparison import HAIR
from cdflab_app.plots import corridor, excess, matching, sides

IMPORTS = "import numpy as np\nimport cdflab\n\n"
MATCHING_LEGEND = matching.LEGEND + sides.MATCHING_LEGEND


class ThreeDistancesLesson(Lesson):
    key = "distances"
    title = "Three ways to be far apart"
    question = "Q is a faulty copy of the four points P. How far apart are they? There are three ways to measure it."
    prediction = "Every value is copied with the same tiny error. Which distance is already large?"
    choices = ("Kolmogorov", "Lévy", "Prohorov")
    right_choice = 0
    notice = (
        "Kolmogorov measures only upwards, so the smallest slip costs a whole step of 0.25. Lévy fits a square between "
        "the graphs, which forgives small slips but can never be taller than one step. Prohorov forgives small slips "
        "too, and once they are large it adds up every point that has gone astray."
    )

    error = param.Number(0.3, bounds=(0, 0.35), step=0.01, label="Size of the error")
    wrong = param.Integer(4, bounds=(1, 4), label="Values with the error")

    def build(self) -> tuple[Sequence[tuple[str, Any]], Sequence[Card]]:
        self._corridor, self._matching = corridor.CorridorPlot(), matching.MatchingPlot(height=230)
        self._cards = [
            Card("Kolmogorov's gap and Lévy's square", self._corridor.figure, legend=corridor.LEGEND),
            Card("Prohorov's matching", self._matching.figure, legend=MATCHING_LEGEND),
        ]
        steps = [
            ("Shrink the error towards nothing, and see which distances follow it.", control(self, "error")),
            ("With a large error, spoil fewer of the values. Only one distance notices.", control(self, "wrong")),
        ]
        return steps, self._cards

    def find(self, settings: Any) -> Finding:
        p, span = 0.7 * np.arange(4), (0.0, 2.45)
        q = p + settings.error * (np.arange(4) < settings.wrong)
        levy, prohorov = cdflab.levy_distance(p, q), cdflab.prohorov_distance(p, q)
        gap, eps = levy.worst_set(0), prohorov.distance + HAIR
        worst, pairs = prohorov.worst_set(eps), prohorov.matching(eps)

        def draw() -> None:
            self._corridor.show(p, q, span, levy, levy.distance, gap)
            self._matching.show(p, q, span, worst, pairs)
            self._cards[
                0
            ].summary = (
                f"The tallest gap is {number(gap.excess)}, and the largest square has side {number(levy.distance)}."
            )
            self._cards[1].summary = (
                f"If each point may move by {number(prohorov.distance)}, a share of {number(worst.excess)} finds no "
                "partner. Prohorov's distance is the least move that is at least as large as the share left over."
            )

        sentence = (
            f"Kolmogorov says {number(gap.excess)}, Lévy {number(levy.distance)} "
            f"and Prohorov {number(prohorov.distance)}."
        )
        code = (
            f"p = 0.7 * np.arange(4)\nq = p + {settings.error!r} * (np.arange(4) < {settings.wrong})\n"
            "print(cdflab.kolmogorov_distance(p, q), cdflab.levy_distance(p, q), cdflab.prohorov_distance(p, q))"
        )
        return Finding(sentence, IMPORTS + code, draw)


P = np.array([0.1, 0.15, 0.2, 0.25, 0.67, 1.14, 1.2, 1.26])
Q = np.array([0.02, 0.52, 0.58, 0.64, 0.7, 0.76, 0.82, 1.5])
REACH = 0.5


class MatchingLesson(Lesson):
    key = "matching"
    title = "Worst sets and matchings"
    question = "Pair each point of P with its own point of Q, at most ε away. Could anyone pair more than you?"
    prediction = "Four points of P have only one point of Q within reach. At least how many stay single?"
    choices = ("one", "three", "four")
    right_choice = 1
    notice = (
        "A crowded set proves that some points must stay single: they outnumber all the partners within reach. The "
        "worst set is the most crowded of all, and the best matching leaves exactly its excess, never more. As ε grows "
        "the excess falls. Prohorov's distance is where it first drops to ε itself."
    )

    eps = param.Number(0.1, bounds=(0, REACH), step=0.005, label="Reach ε")

    def build(self) -> tuple[Sequence[tuple[str, Any]], Sequence[Card]]:
        self._matching, self._excess = matching.MatchingPlot(height=250), excess.ExcessPlot(height=220)
        self._cards = [
            Card("The best matching, and the worst set", self._matching.figure, legend=MATCHING_LEGEND),
            Card("The share left single, as ε grows", self._excess.figure, legend=excess.LEGEND),
        ]
        self._distance, levy = cdflab.prohorov_distance(P, Q), cdflab.levy_distance(P, Q)
        grid, distances = np.linspace(0, REACH, 251) + HAIR, (levy.distance, self._distance.distance)
        self._excess.show(grid, levy.excess(grid), self._distance.excess(grid), 1.0, distances)
        self._cards[1].summary = (
            "The dashed line is ε itself (slope b = 1). "
            f"Prohorov's excess V(ε) meets it at {number(distances[1])}. Lévy may choose only half-lines, "
            f"so its excess is never higher, and meets the line at {number(distances[0])}."
        )
        return [("Widen the reach, and count the points that are still single.", control(self, "eps"))], self._cards

    def find(self, settings: Any) -> Finding:
        worst, pairs = self._distance.worst_set(settings.eps + HAIR), self._distance.matching(settings.eps + HAIR)
        single = round(len(P) * worst.excess)

        def draw() -> None:
            self._matching.show(P, Q, (0.0, 1.6), worst, pairs)
            self._excess.point_at(settings.eps)
            self._cards[0].summary = (
                f"The worst set holds {single} more of P's points than there are points of Q within reach of it."
                if single
                else "Everyone has a partner, so no set is crowded."
            )

        relation = "more than ε, so ε is too small" if worst.excess > settings.eps else "at most ε, so ε is enough"
        sentence = (
            f"Within ε = {number(settings.eps)}, the best matching leaves {single} of {len(P)} single. "
            f"That share, {number(worst.excess)}, is {relation}."
        )
        code = (
            f"distance = cdflab.prohorov_distance({P.tolist()}, {Q.tolist()})\n"
            f"print(distance, distance.excess({settings.eps!r} + {HAIR}))"
        )
        return Finding(sentence, "import cdflab\n\n" + code, draw)
