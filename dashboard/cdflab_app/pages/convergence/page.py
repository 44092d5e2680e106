"""Lay out the Convergence page. The curves come first; the trends and the joint law follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from cdflab import LimitComparison
from cdflab.pictures import Picture, picture
from cdflab_app.choices import GREATER, TWO_SAMPLE, CriterionPicker
from cdflab_app.formulas import CONVERGENCE_PAGE
from cdflab_app.frame import (
    Card,
    Page,
    Text,
    button,
    control,
    fold,
    main_control,
    occasional,
    redraw_button,
    row,
    stack,
)
from cdflab_app.pages.convergence import answers, wording
from cdflab_app.pages.convergence.answers import Question
from cdflab_app.pages.convergence.player import Player
from cdflab_app.pages.convergence.state import ALPHAS, MOST_KEPT, ConvergenceState, Sizes
from cdflab_app.plots import Plot


@dataclass(frozen=True, eq=False)
class Scene:
    """The moving curve's sizes come first, then the kept ones'."""

    question: Question
    source: str
    sizes: list[Sizes]
    alpha: float
    view: str
    seed: int

    def code(self, *, has_limit: bool) -> str:
        sizes = list(dict.fromkeys(self.sizes))
        return wording.source(self.source, self.question, sizes, has_limit=has_limit, view=self.view)


class ConvergencePage(Page):
    key = "convergence"
    title = "When can you trust the limit?"
    purpose = (
        "Many p-values come from a law that is right only for endless data. Press Play to see the true law approach it."
    )
    State = ConvergenceState
    formulas = CONVERGENCE_PAGE

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        state = self.state
        self.picker = self.link(CriterionPicker("vincze", GREATER, TWO_SAMPLE))
        state.param.watch(lambda event: self.picker.restrict(event.new), "setting")
        names = ("setting", "n", "equal", "m", "alpha", "resamples", "view")
        widgets = self._widgets = {name: control(state, name, log=name in ("n", "m")) for name in names}
        self._keep = button("Keep this curve", state.keep)
        self._removers = [button("", partial(state.remove, place)) for place in range(MOST_KEPT)]
        removers = occasional(*self._removers, gap=9)
        self.player = Player(self)
        widgets["n"].styles = {"flex": "1 1 0"}
        self.player.button.styles = {"flex": "0 0 4.8em", "font-size": "calc(14px * var(--type, 1))"}
        size = stack(
            widgets["n"], self.player.button, gap=12, styles={"flex-direction": "row", "align-items": "center"}
        )
        test, *options, direction = self.picker.controls()
        direction.hint = "“x smaller” counts only gaps by which the CDF of x lies above."
        controls = [
            stack(main_control(size), widgets["equal"], widgets["m"], self._keep, removers, gap=9),
            stack(widgets["setting"], test, direction, gap=9),
            fold("More settings", *options, widgets["alpha"], widgets["resamples"]),
        ]
        self._curves = Plot("The null law and its limit", "limit", 330)
        self._distances = Plot("Distance to the limit", "distance", 260, log="xy")
        self._sizes = Plot("True size of the test that trusts the limit", "size", 260, log="x")
        self._joint = Plot("Where the largest gap falls, and how large it is", "joint", 380, around=stack)
        self._making = Plot(
            "How the statistic is made", "making", 340, around=lambda plot: stack(plot, redraw_button(state), gap=6)
        )
        self._table = Text(name="critical-values")
        self._table_card = Card("Critical values", self._table)
        self._drawing = self.job(self.sentence, self._curves.card)
        self._climbing = self.job(self._distances.card, self._sizes.card, self._table_card, after=self._drawing)
        self._mapping = self.job(self._making.card, self._joint.card, after=self._drawing)
        self._anatomy = row(self._making.card, self._joint.card, least=400)
        self._details = stack(self._anatomy, row(self._distances.card, self._sizes.card), self._table_card)
        return controls, [stack(self._curves.card, row(widgets["view"]), gap=8), self._details]

    def refresh(self) -> None:
        state = self.state
        self._arrange_controls()
        question = Question(self.picker.criterion, self.picker.side, state.resamples)
        scene = Scene(question, self.picker.source, [state.sizes, *state.others], state.alpha, state.view, state.seed)

        def compute() -> Any:
            limit, reason = answers.limit(question.criterion, question.side)
            if reason:
                laws = {wording.name(sizes): answers.lone_law(question, sizes) for sizes in scene.sizes}
                return partial(self._draw_alone, scene, reason, picture(laws, "cdf"))
            found = [answers.compare(question, sizes) for sizes in scene.sizes]
            laws = {wording.label(sizes, scene.view): each for sizes, each in zip(scene.sizes, found, strict=True)}
            return partial(self._draw, scene, limit, found, picture(laws, **answers.VIEWS[scene.view]))

        self._drawing.run(compute, lambda draw: draw())

    def _arrange_controls(self) -> None:
        state, two = self.state, self.state.setting == TWO_SAMPLE
        self._widgets["equal"].visible, self._widgets["m"].visible = two, two and not state.equal
        self._keep.disabled = not state.can_keep
        labels = [f"Remove {wording.name(sizes)}" for sizes in state.others]
        for place, remover in enumerate(self._removers):
            remover.param.update(visible=place < len(labels), label="".join(labels[place : place + 1]))

    def _draw_alone(self, scene: Scene, reason: str, curves: Picture) -> None:
        self._climbing.cancel()
        self._mapping.cancel()
        self._details.visible = self._widgets["view"].visible = self._widgets["alpha"].visible = False
        self._widgets["resamples"].visible = True
        self._curves.show(curves, "Each curve is the scaled statistic's CDF when the hypothesis is true.")
        self.sentence.show(wording.no_limit(reason))
        self.code.show(scene.code(has_limit=False))
        self.player.drawn()

    def _draw(self, scene: Scene, limit: str, found: list[LimitComparison], curves: Picture) -> None:
        self._details.visible = self._widgets["view"].visible = self._widgets["alpha"].visible = True
        moving, has_bounds = found[0], any(layer.name == "bounds" for layer in curves.layers)
        self._curves.show(curves, wording.curves_summary(moving, has_bounds, len(found) > 1, scene.view))
        self.sentence.show(wording.sentence(moving, limit, scene.alpha))
        self.code.show(scene.code(has_limit=True))
        self.player.drawn()
        if self.player.is_playing:
            return
        self._climbing.run(partial(answers.ladder, scene.question, scene.sizes[0]), partial(self._climb, scene, found))
        critical = float(moving.critical_values[ALPHAS.index(scene.alpha)] / moving.scale)
        asked = scene.question.criterion, scene.question.side, moving.n, moving.m, critical

        def anatomy() -> tuple[Picture | str, Picture] | None:
            joint = answers.joint(*asked) if moving.m else None
            return (
                None
                if joint is None
                else (joint, answers.one_draw(scene.question, scene.sizes[0], scene.seed, scene.alpha))
            )

        self._mapping.run(anatomy, partial(self._map, scene))

    def _climb(self, scene: Scene, found: list[LimitComparison], rungs: list[LimitComparison]) -> None:
        noise = max(each.noise for each in found + rungs)
        self._distances.show(picture(rungs, "distance", marked=found), wording.distance_summary(rungs))
        self._sizes.show(
            picture(rungs, "size", marked=found, alpha=scene.alpha), wording.size_summary(rungs, scene.alpha)
        )
        distinct = {(each.n, each.m): each for each in found + rungs}
        self._table.show(wording.critical_values(list(distinct.values()), scene.sizes[0], scene.alpha))
        self._table_card.summary = wording.table_summary(scene.alpha, noise > 0)
        self._widgets["resamples"].visible = noise > 0

    def _map(self, scene: Scene, anatomy: tuple[Picture | str, Picture] | None) -> None:
        self._anatomy.visible = anatomy is not None
        if anatomy is None:
            return
        joint, making = anatomy
        self._making.show(making, wording.making_summary(making))
        self._joint.card.content.visible = isinstance(joint, Picture)
        if isinstance(joint, Picture):
            self._joint.show(joint, wording.joint_summary(joint, scene.sizes[0], scene.alpha))
        else:
            self._joint.show(None, joint)
