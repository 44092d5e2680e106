"""What every lesson supplies."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import param

from cdflab_app.frame import Card

IMPORTS = "import numpy as np\nfrom scipy import stats\nimport cdflab\n\n"


@dataclass(frozen=True)
class Finding:
    """What a lesson computed: its sentence, the Python behind it, and a function that updates its cards."""

    sentence: str
    code: str
    draw: Callable[[], None]


class Lesson(param.Parameterized):
    """Its parameters are its controls, and enter links with its key as a prefix."""

    key: ClassVar[str]
    title: ClassVar[str]
    question: ClassVar[str]
    prediction: ClassVar[str]
    choices: ClassVar[tuple[str, ...]]
    right_choice: ClassVar[int]
    notice: ClassVar[str]

    guess = param.Selector(objects={}, default=None, allow_None=True, check_on_set=True)

    def __init__(self) -> None:
        super().__init__()
        self.param.guess.objects = {choice: place for place, choice in enumerate(self.choices)}
        self.param.guess.label = self.prediction

    @abstractmethod
    def build(self) -> tuple[Sequence[tuple[str, Any]], Sequence[Card]]:
        """Each control with the sentence that explains it, and the cards. Called when the lesson is first opened."""

    @abstractmethod
    def find(self, settings: Any) -> Finding:
        """Runs in the background, on `settings`: a snapshot of the parameters."""


class SeededLesson(Lesson):
    seed = param.Integer(1, bounds=(0, 10**9))
