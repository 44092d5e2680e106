"""The Lessons page: one lesson at a time."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import param

from cdflab_app.frame import Markup, Page, Text, button, control, row, stack
from cdflab_app.lessons import LESSONS, Lesson
from cdflab_app.lessons.lesson import Finding

KEYS = [lesson.key for lesson in LESSONS]
STEP = {
    "padding": "10px 12px",
    "border-radius": "10px",
    "background": "color-mix(in srgb, currentColor 5%, transparent)",
    "justify-content": "space-between",
    "height": "100%",
}


class LessonsState(param.Parameterized):
    lesson = param.Selector(
        objects={f"{place}. {lesson.title}": lesson.key for place, lesson in enumerate(LESSONS, 1)}, label="Lesson"
    )


class LessonsPage(Page):
    key = "lessons"
    title = "Lessons"
    purpose = "Eight short experiments. Read the question, make your prediction, then move the control to check it."
    State = LessonsState
    places_sentence = True

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        self.lessons = {lesson.key: self.link(lesson(), f"{lesson.key}_") for lesson in LESSONS}
        self._parts: dict[str, tuple[Any, Any, Sequence[Any]]] = {}
        self._question, self._notice = Text(name="question"), Text(name="notice", kind="aside")
        self._guess, self._steps, self._cards = stack(), stack(), stack()
        self._next = button("Next lesson", self._advance, primary=True)
        self._job = self.job(self.sentence)
        opening = row(stack(control(self.state, "lesson"), self._question, gap=8), self._guess, least=320)
        return [], [stack(opening, self._steps, self.sentence, self._cards, self._notice, self._next)]

    def refresh(self) -> None:
        lesson = self.lessons[self.state.lesson]
        if lesson.key not in self._parts:
            steps, cards = lesson.build()
            explained = [stack(Text(sentence), widget, gap=6, styles=STEP) for sentence, widget in steps]
            guess = control(
                lesson, "guess", kind="segments", hint="Your prediction. What to notice then appears below."
            )
            self._parts[lesson.key] = guess, row(*explained, least=260), [row(*cards, least=330)]
            self._job.targets += cards
        guess, steps, cards = self._parts[lesson.key]
        for place, objects in ((self._guess, [guess]), (self._steps, [steps]), (self._cards, cards)):
            if place.objects != objects:
                place.objects = objects
        self._question.show(Markup("<b>{}</b>").format(lesson.question))
        self._notice.show(_what_to_notice(lesson))
        self._next.visible = lesson.key != KEYS[-1]
        settings = SimpleNamespace(**lesson.param.values())
        self._job.run(lambda: lesson.find(settings), self._show)

    def _show(self, finding: Finding) -> None:
        finding.draw()
        self.sentence.show(finding.sentence)
        self.code.show(finding.code)

    def _advance(self) -> None:
        self.state.lesson = KEYS[min(KEYS.index(self.state.lesson) + 1, len(KEYS) - 1)]


def _what_to_notice(lesson: Lesson) -> Markup:
    if lesson.guess is None:
        return Markup("<b>What to notice</b> appears here once you have made your prediction.")
    right = lesson.choices[lesson.right_choice]
    verdict = "You were right" if lesson.guess == lesson.right_choice else f"You said “{lesson.choices[lesson.guess]}”"
    return Markup("<b>What to notice.</b> {}: the answer is “{}”. {}").format(verdict, right, lesson.notice)
