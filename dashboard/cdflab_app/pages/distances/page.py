"""Lay out the Distances page. One job follows ε and the points; a second draws what does not depend on ε."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from cdflab.pictures import Layer, Picture, picture
from cdflab_app.choices import DeparturePicker
from cdflab_app.data_source import SIMULATED, DataPicker, Selection
from cdflab_app.formulas import DISTANCES_PAGE
from cdflab_app.frame import Card, Page, Text, button, control, fold, main_control, occasional, row, stack
from cdflab_app.pages.distances import wording
from cdflab_app.pages.distances.comparison import Comparison, Measured, Scene
from cdflab_app.pages.distances.examples import LAWS_EXAMPLE
from cdflab_app.pages.distances.pictures import Pictures
from cdflab_app.pages.distances.state import ORIGIN, DistancesState, Edits
from cdflab_app.pages.distances.worst_set import WorstSetCard
from cdflab_app.plots import Plot

# While a point is still moving, the graph of V and the table would be thrown away unseen.
DETAILS_DELAY_SECONDS = 0.12
SIMULATION_KEYS = (*ORIGIN, "p", "q", "slope", "eps")
SLOPE_HINT = "The mass that one unit of length is worth. The CDFs are drawn in this ratio, so that squares stay square."


class DistancesPage(Page):
    key = "distances"
    title = "How far apart?"
    purpose = "Three ways to measure the distance from P to Q. Slide ε up until it is enough, then drag a point."
    State = DistancesState
    formulas = DISTANCES_PAGE

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        state = self.state
        self.data = DataPicker(self, simulated="Small examples to drag", count=2, simulation_keys=SIMULATION_KEYS)
        # Real data as they were chosen, at the slope that suits them.
        self._real: Comparison | None = None
        self._is_real, self._sliders_were_set = False, False
        self._adopt_source()
        self.data.param.watch(self._adopt_source, "data")
        state.param.watch(lambda *_: setattr(self, "_sliders_were_set", True), ["slope", "eps"])
        self.departure = self.link(DeparturePicker("scale", effect=0.4))
        self.departure.param.departure.label = "How P departs from it"
        # Linked last, since every earlier setting in a link puts the points back.
        self.edits = self.link(Edits(state))
        state.param.watch(self.edits.clear, list(ORIGIN))
        self.departure.param.watch(self.edits.clear, ["departure", "effect"])
        self._measured: Measured | None = None
        self._excesses: Picture | None = None
        self._detailed: tuple[Measured, float] | None = None
        state.param.eps.softbounds = (0, state.preset.reach)

        self._example = control(state, "example")
        self._draws = stack(control(state, "n"), control(state, "seed", kind="number"), gap=9)
        menus = control(state, "compare", kind="menu"), control(state, "law")
        self._laws = stack(*menus, *self.departure.controls(), self._draws, gap=9)
        self._undo = button("Put the points back", self.edits.clear)
        jumps = [button(f"ε = {name}", partial(self._jump, key)) for name, key in (("Lévy", 1), ("Prohorov", 2))]
        controls = [
            stack(*self.data.controls, self._example, gap=9),
            stack(main_control(control(state, "eps", hint="How far mass may move.")), row(*jumps, least=110), gap=9),
            self._laws,
            fold("More settings", control(state, "slope", log=True, hint=SLOPE_HINT)),
            self._undo,
        ]

        self._headline, self._note = Text(name="distances"), Text(kind="hint", name="scale")
        self._pictures, self._worst = Pictures(self._edit), WorstSetCard()
        self._excess, self._scales = Plot("Where the excess meets the allowance", "excess", 270), Text(name="scales")
        self._scales_card = Card("A distance is not a test statistic", self._scales)
        self._drawing = self.job(self.sentence, self._headline, *self._pictures.cards)
        self._detailing = self.job(self._excess.card, self._scales_card)
        self._main = stack(self._headline, self._note, self._pictures.view, gap=6)
        self._rest = stack(occasional(self._worst.card), row(self._excess.card, self._scales_card, least=380))
        return controls, [self._main, self._rest, self.data.preview]

    def _adopt_source(self, *_: object) -> None:
        self.state.hides_scale = self.data.is_own
        if self._is_real != (self.data.data != SIMULATED):
            self._is_real = not self._is_real
            self.state.allow_any_units(self._is_real)

    def refresh(self) -> None:
        state, selection, drawn = self.state, self.data.select(), not self._is_real
        self._example.visible = drawn
        self._laws.visible = drawn and state.example == LAWS_EXAMPLE
        self._draws.visible = self._undo.visible = drawn and state.is_sample("p")
        self._main.visible = self._rest.visible = drawn or selection is not None
        # A link's slope and ε are meant for the data that it names, and for no others.
        keeps_sliders = self._sliders_were_set and self._measured is None and not self.data.is_own
        if selection is not None:
            self._pictures.editors[False].show({}, (0, 1), False)
            self._compare_data(selection, keeps_sliders)
            return
        self._real = None
        if drawn:
            self._compare_example()
        else:
            self._drawing.cancel()
            self.sentence.show(self.data.prompt)
            self.code.show("")

    def _compare_data(self, selection: Selection, keeps_sliders: bool) -> None:
        slope, eps = self.state.slope, self.state.eps
        if self._real is not None and self._real.selection == selection:
            self._compare(replace(self._real, slope=slope), eps)
            return

        def compute() -> tuple[Comparison, Scene]:
            real = Comparison.of_data(selection)
            measured = Measured.of(replace(real, slope=slope) if keeps_sliders else real)
            # Short of the distance, there is still a worst set to see.
            return real, measured.at(eps if keeps_sliders else float(f"{measured.prohorov.distance / 2:.2g}"))

        def show(found: tuple[Comparison, Scene]) -> None:
            self._real, scene = found
            self._draw(scene)
            self.state.suit(scene.measured.comparison.slope, scene.eps)

        self._drawing.run(compute, show)

    def _compare_example(self) -> None:
        state = self.state
        is_edited = bool(self.edits.p or self.edits.q)
        self._undo.disabled = not is_edited
        self._example.hint = state.preset.story + " The points have since been changed." * is_edited
        pair, eps = Comparison.of(state, self.departure, self.edits), state.eps
        self._pictures.editors[pair.plane].show(pair.samples, pair.span, pair.plane)
        self._compare(pair, eps)

    def _compare(self, pair: Comparison, eps: float) -> None:
        last = self._measured
        self._drawing.run(lambda: (last if last and last.comparison == pair else Measured.of(pair)).at(eps), self._draw)

    def _edit(self, side: str, points: list[Any]) -> None:
        try:
            self.edits.move(side, points)
        finally:
            # The editor awaits an answer even to an edit that was refused or changed nothing.
            self._changed()

    def _jump(self, which: int) -> None:
        if self._measured is not None:
            self.state.eps = self._measured.rounded(which)

    def _draw(self, scene: Scene) -> None:
        self._measured = measured = scene.measured
        self._pictures.show(scene)
        self._point_at(scene.eps)
        self._headline.show(wording.headline(measured))
        self._note.show(wording.scale_note(measured.comparison))
        self._worst.show(scene if measured.comparison.selection else None)
        self.sentence.show(wording.sentence(scene))
        self.code.show(wording.source(scene))
        reach = measured.reach(0.1 / measured.comparison.slope if self._is_real else self.state.preset.reach)
        if self._detailed != (measured, reach):
            self._detailed = measured, reach
            self.state.param.eps.softbounds = (0, reach)
            self._detailing.run(
                partial(self._details, measured, reach), partial(self._show_details, measured), DETAILS_DELAY_SECONDS
            )

    def _details(self, measured: Measured, reach: float) -> tuple[Any, ...]:
        return picture([measured.levy, measured.prohorov], reach=reach), measured.rescaled(), measured.statistics()

    def _show_details(self, measured: Measured, details: tuple[Any, ...]) -> None:
        self._excesses, rescaled, statistics = details
        self._point_at(self.state.eps, wording.excess_summary(measured))
        table, self._scales_card.summary = wording.scales(measured, rescaled, statistics)
        self._scales.show(table)

    def _point_at(self, eps: float, summary: str | None = None) -> None:
        if self._excesses is not None:
            cursor = Layer("cursor", "band", "span", {"x": [eps]}, "your ε")
            self._excess.show(self._excesses + cursor, summary or self._excess.card.summary)
