"""The guided lessons, in their order."""

from cdflab_app.lessons.distances import MatchingLesson, ThreeDistancesLesson
from cdflab_app.lessons.foundations import EcdfLesson, PvalueLesson
from cdflab_app.lessons.lesson import Lesson
from cdflab_app.lessons.power import NoWinnerLesson
from cdflab_app.lessons.tails import FirstMaximumLesson, TailsLesson
from cdflab_app.lessons.traps import TrapsLesson

LESSONS: tuple[type[Lesson], ...] = (
    EcdfLesson,
    PvalueLesson,
    ThreeDistancesLesson,
    MatchingLesson,
    TailsLesson,
    FirstMaximumLesson,
    NoWinnerLesson,
    TrapsLesson,
)
