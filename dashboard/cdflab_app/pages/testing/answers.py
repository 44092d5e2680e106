"""The page's computations, from quick to slow. They run in background jobs and touch no widget."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import cdflab
from cdflab import Criterion, Observation
from cdflab.pictures import Picture, picture
from cdflab_app.choices import TWO_SIDED
from cdflab_app.frame.jobs import explain
from cdflab_app.pages.testing.anatomy import anatomy
from cdflab_app.pages.testing.questions import SEED, Question


@dataclass(frozen=True)
class Declined:
    """A test that cannot be done on these data, and why."""

    test: Criterion
    reason: str


Outcome = cdflab.Result | Declined


@dataclass(frozen=True, eq=False)
class Asked:
    """`wish` is the direction chosen, `side` the one that this test takes, and `look` the picture's options."""

    question: Question
    criterion: Criterion
    criterion_source: str
    wish: str
    side: str
    alpha: float
    look: dict[str, Any]

    def source(self, resamples: int = 9999) -> str:
        return self.question.source(self.criterion_source, self.side, resamples, self.look)


@dataclass(frozen=True, eq=False)
class Verdict:
    result: cdflab.Result
    resamples: int
    curves: Picture
    null: Picture
    anatomy: list[Picture]


@dataclass(frozen=True)
class Shortcuts:
    """The p-values from wrongly treating estimates as known, and from ignoring the rounding. None: does not apply."""

    pretended: Outcome | None = None
    unrounded: Outcome | None = None


def attempt(test: Criterion, run: Callable[[], Any]) -> Any:
    """A bug in one test is logged, and leaves the others standing."""
    try:
        return run()
    except Exception as error:
        return Declined(test, explain(error))


def run_test(observation: Observation, criterion: Criterion, alternative: str, alpha: float) -> cdflab.Result:
    resamples = observation.affordable_resamples(criterion, alternative, alpha)
    return observation.test(criterion, alternative, resamples=resamples, rng=SEED)


def preview(asked: Asked, observation: Observation) -> Picture | None:
    """The curves, which are ready long before the p-value. The verdict will say why there are none."""
    try:
        return picture(observation, test=asked.criterion, alternative=asked.side, **asked.look)
    except cdflab.Refusal:
        return None


def verdict(asked: Asked, observation: Observation) -> Verdict | Declined:
    try:
        result = run_test(observation, asked.criterion, asked.side, asked.alpha)
    except cdflab.Refusal as refusal:
        return Declined(asked.criterion, refusal.plain)
    resamples = observation.affordable_resamples(asked.criterion, asked.side, asked.alpha)
    pictures = picture(result, **asked.look), picture(result, "null", alpha=asked.alpha)
    return Verdict(result, resamples, *pictures, anatomy(result))


def shortcuts(asked: Asked, observation: Observation) -> Shortcuts:
    def outcome(observe: Callable[[], Observation]) -> Outcome:
        return attempt(asked.criterion, lambda: run_test(observe(), asked.criterion, asked.side, asked.alpha))

    curves: Any = observation.curves
    return Shortcuts(
        outcome(lambda: Observation.one_sample(curves.values, curves.law)) if observation.estimates else None,
        outcome(partial(asked.question.observe, resolution=0)) if observation.resolution else None,
    )


def tests_for(setting: str) -> list[Criterion]:
    return [test for test in cdflab.TESTS.values() if setting in test.settings]


def every_test(observation: Observation, chosen: Outcome, alternative: str, alpha: float) -> Iterable[list[Outcome]]:
    """Ever longer lists of the tests for this setting. One with no direction is run two-sided."""

    def run(test: Criterion) -> cdflab.Result:
        return run_test(observation, test, alternative if alternative in test.alternatives else TWO_SIDED, alpha)

    return growing(tests_for(observation.design.setting), chosen, run)


def growing(tests: list[Criterion], chosen: Outcome, run: Callable[[Criterion], Any]) -> Iterator[list[Outcome]]:
    rows: list[Outcome] = []
    for test in tests:
        rows = [*rows, chosen if test.name == chosen.test.name else attempt(test, partial(run, test))]
        yield rows
