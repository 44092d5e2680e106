"""Lay out the Power page. The visitor's own point comes first; the curves, the map and the sample size follow."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd

from cdflab import Refusal
from cdflab.pictures import picture
from cdflab_app.choices import ONE_SAMPLE, TWO_SAMPLE
from cdflab_app.choices.laws import ALL_LAWS
from cdflab_app.data_source import SIMULATED, DataPicker
from cdflab_app.formulas import POWER_PAGE
from cdflab_app.frame import (
    Card,
    Job,
    Markup,
    Page,
    Text,
    button,
    control,
    download,
    fold,
    main_control,
    occasional,
    row,
    stack,
)
from cdflab_app.pages.power import wording
from cdflab_app.pages.power.agenda import agenda
from cdflab_app.pages.power.answers import Progress, follow, needed
from cdflab_app.pages.power.departure import DepartureView, Shown, TruthPicker, survey
from cdflab_app.pages.power.questions import IMPORTS, Question
from cdflab_app.pages.power.queue import Queue
from cdflab_app.pages.power.reruns import DRAWINGS, Reruns
from cdflab_app.pages.power.state import FITTED, OWN, PARAMETERS, PowerState
from cdflab_app.plots import Plot

# The map is dear to draw, so it is redrawn less often than the curves.
MAP_SECONDS = 1.5
MAP_TITLE = "Every test against every departure"
# In pixels: the room for labels, and for each row or column.
MAP_MARGIN, MAP_CELL = 200, 26
BOTTOM = {"align-self": "end"}


def _scrolling(figure: Any) -> Any:
    """On a phone the digits would run into each other."""
    return stack(figure, styles={"overflow-x": "auto"})


def _survey(question: Question) -> Shown | Progress:
    try:
        return survey(question)
    except Refusal as refusal:
        return Progress([], refusal=refusal.plain)


class PowerPage(Page):
    key = "power"
    title = "Which test finds this departure?"
    purpose = "Power is the chance that a test notices a real difference. Change the departure, and the winner changes."
    State = PowerState
    formulas = POWER_PAGE

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        self.picker = self.link(TruthPicker())
        self.data = DataPicker(self, simulated="A departure of your choice", simulation_keys=("factors",))
        self.data.param.data.label = "The data are like"
        self.data.param.watch(self._suit_pilot, "data")
        if self.data.data != SIMULATED:
            self.state.parameters = FITTED
        numbers = ("seed", "resolution", *PARAMETERS)
        shown = self._widgets = {
            name: control(self.state, name, log=name == "n", kind="number" if name in numbers else None)
            for name in self.state.param
            if name != "name"
        }
        shown["randomize"].hint = "A test that rejects too seldom gets a coin, and a rival a new threshold."
        shown["resolution"].hint = "0 means not rounded."
        self._departure_controls = self.picker.controls()
        self._cancel = button("Cancel", self.cancel, styles=BOTTOM)
        self._again = button("Run again", self._refresh, visible=False, styles=BOTTOM)
        known = occasional(*(shown[name] for name in PARAMETERS), gap=9)
        hypothesis = shown["setting"], shown["law"], shown["parameters"], known
        self._own_controls = stack(
            *(*self.data.controls, *self._departure_controls, shown["n"], shown["ratio"], *hypothesis),
            fold("Choose the tests", *(shown[name] for name in ("tests", "rivals", "alternative", "randomize"))),
            gap=9,
        )
        more = fold("More settings", *(shown[name] for name in ("alpha", "resolution", "resamples", "seed")))
        return [stack(shown["study"], self._own_controls, more, gap=9)], self._results()

    def _results(self) -> list[Any]:
        self._curves, self._map = Plot("Power curves", "power"), Plot(MAP_TITLE, "map", around=_scrolling)
        self._departure = DepartureView(self.picker)
        self._point: pd.DataFrame | None = None
        self._traced: pd.DataFrame | None = None
        self._powers, self._needed, self._reruns = Text(name="powers"), Text(name="needed"), Reruns()
        self._powers_card = Card("At your settings", self._powers)
        planning = stack(row(self._widgets["sized"], self._widgets["target"], least=150), self._needed)
        self._needed_card = Card("How many observations?", planning)
        self._surveying = self.job(*self._departure.cards)
        self._pointing = self.job(self.sentence, self._powers_card)
        self._tracing = self.job(self._curves.card)
        self._sizing = self.job(self._needed_card)
        self._mapping = self.job(self._map.card)
        self._rerunning = self.job(*self._reruns.cards.values())
        self._own_jobs = [self._surveying, self._pointing, self._tracing, self._mapping, self._sizing]
        self._queue = Queue(
            [*self._own_jobs, self._rerunning], lambda busy: setattr(self._cancel, "disabled", not busy)
        )
        self._tables: dict[str, pd.DataFrame | None] = {}

        beside = {"flex-flow": "row wrap", "align-items": "stretch"}
        self._curves.card.styles = {"flex": "5 1 420px"}
        self._own_main = stack(self._curves.card, self._departure.holder, styles=beside)
        self._own_rest = stack(
            row(self._powers_card, self._needed_card),
            self._map.card,
            row(download("Download the map as CSV", "power-map.csv", partial(self._tables.get, "map"))),
            self.data.preview,
        )
        saving = download("Download CSV", "power.csv", partial(self._tables.get, "main"), styles=BOTTOM)
        actions = row(self._widgets["axis"], self._cancel, self._again, saving, least=165)
        return [stack(self._own_main, self._reruns.main, actions, gap=8), self._own_rest, self._reruns.rest]

    def _suit_pilot(self, event: Any) -> None:
        """Real data come in units of their own, so a law's usual parameters would make no sense."""
        if event.old == SIMULATED != event.new:
            self.state.parameters = FITTED

    def cancel(self) -> None:
        self._queue.cancel(Progress([], refusal=wording.CANCELLED))
        self._cancel.visible, self._again.visible = False, True

    def refresh(self) -> None:
        state, own = self.state, self.state.study == OWN
        self._cancel.visible, self._again.visible = True, False
        self._arrange_controls(own)
        self._reruns.arrange(state.study)
        with self._queue.changing():
            for job in [self._rerunning] if own else self._own_jobs:
                self._queue.drop(job)
            (self._refresh_own if own else self._refresh_rerun)()

    def _arrange_controls(self, own: bool) -> None:
        state, shown, has_pilot = self.state, self._widgets, self.data.data != SIMULATED
        has_law, choice = state.setting == ONE_SAMPLE or not has_pilot, ALL_LAWS[state.law]
        asked = [has_pilot and has_law and (not state.fitted or name in choice.given) for name in choice.parameters]
        visible = dict.fromkeys(PARAMETERS, False) | dict(zip(PARAMETERS, asked, strict=False))
        visible |= {"alpha": own, "resolution": own, "axis": own and not has_pilot, "law": has_law}
        visible |= {"ratio": state.setting == TWO_SAMPLE, "parameters": state.setting == ONE_SAMPLE}
        for name, is_shown in (visible | {"alternative": state.has_direction}).items():
            shown[name].visible = is_shown
        for part in (self._own_controls, self._own_main, self._own_rest):
            part.visible = own
        for widget in self._departure_controls:
            widget.visible = not has_pilot
        main_control(self._departure_controls[-1], own and not has_pilot)
        main_control(shown["n"], own and has_pilot)

    def _refresh_rerun(self) -> None:
        state = self.state
        asked = self._reruns.questions(state.study, state.resamples, state.seed)
        parts = [each.source(f"part{k + 1}") for k, each in enumerate(asked)]
        self.code.show("\n".join([IMPORTS, *parts, DRAWINGS[state.study]]))
        show = partial(self._show_rerun, state.study, state.resamples)
        self._queue.ask(self._rerunning, asked, partial(follow, asked), show)

    def _refresh_own(self) -> None:
        self.data.expect(2 if self.state.setting == TWO_SAMPLE else 1)
        pilot = self.data.select()
        asked = agenda(self.state, self.picker, pilot)
        point, curves, planned, whole, target = asked.point, asked.curves, asked.planned, asked.whole, self.state.target
        self._widgets["sized"].hint = "This test is always two-sided." * (planned.alternative != point.alternative)
        self._map.card.title = "Every test against your pilot" if pilot else MAP_TITLE
        work: dict[Job, tuple[object, Callable[[], Any], Callable[[Any], None]]] = {
            self._surveying: (point, partial(_survey, point), self._show_departure),
            self._pointing: (
                (point, curves),
                partial(follow, [point], 0.6, part_of=curves),
                partial(self._show_point, point),
            ),
            self._tracing: (curves, partial(follow, [curves], exact_first=True), partial(self._show_curves, curves)),
            self._mapping: (whole, partial(follow, [whole], MAP_SECONDS), partial(self._show_map, whole)),
            self._sizing: ((planned, target), partial(needed, planned, target), partial(self._show_needed, planned)),
        }
        reasons = {} if point.tests else dict.fromkeys([self._pointing, self._tracing], wording.NO_TESTS)
        if is_waiting := pilot is None and self.data.data != SIMULATED:
            reasons = dict.fromkeys(work, self.data.prompt)
        self.code.show("" if is_waiting else asked.source(target))
        for job, (question, compute, show) in work.items():
            if job in reasons:
                self._queue.drop(job)
                show(Progress([], refusal=reasons[job]))
            else:
                self._queue.ask(job, question, compute, show)

    def _show_departure(self, found: Shown | Progress) -> None:
        self._departure.show(Shown([], found.refusal) if isinstance(found, Progress) else found)

    def _show_point(self, question: Question, progress: Progress) -> None:
        found = self._point = None if progress.refusal else progress.tables[0]
        self.sentence.show(progress.refusal or wording.sentence(question, found))
        self._powers.show("" if found is None else wording.powers(found))
        self._powers_card.summary = "" if found is None else wording.powers_summary(found)
        self._draw_curves(self._curves.card.summary)

    def _show_curves(self, question: Question, progress: Progress) -> None:
        found = self._tables["main"] = None if progress.refusal else progress.tables[0]
        self._traced = found
        self._draw_curves(progress.refusal or wording.curves_summary(question, found, len(question.sizes) == 1))
        self._curves.card.progress = progress.share

    def _draw_curves(self, summary: str) -> None:
        self._curves.show(None if self._traced is None else picture(self._traced, "curves", at=self._point), summary)

    def _show_needed(self, question: Question, found: Any) -> None:
        if isinstance(found, Progress):
            shown, self._needed_card.summary = Markup(), found.refusal
        else:
            shown, text = wording.needed(found)
            self._needed_card.summary = text + wording.pilot_caution(question, found.n)
        self._needed.show(shown)

    def _show_map(self, question: Question, progress: Progress) -> None:
        found = self._tables["map"] = None if progress.refusal else progress.tables[0]
        summary = progress.refusal or wording.map_summary(question, found)
        self._map.figure.height = MAP_MARGIN + MAP_CELL * (len(question.effects) + 2)
        self._map.figure.min_width = MAP_MARGIN + MAP_CELL * len(question.tests)
        self._map.show(None if found is None else picture(found, "map"), summary)
        self._map.card.progress = progress.share

    def _show_rerun(self, study: str, resamples: int, progress: Progress) -> None:
        sentence, self._tables["main"] = self._reruns.show(study, resamples, progress)
        self.sentence.show(sentence)
