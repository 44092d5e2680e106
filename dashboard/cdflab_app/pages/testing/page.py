"""The Test page's controls, and the question that they ask."""

from collections.abc import Mapping, Sequence
from typing import Any

from cdflab_app.choices import (
    ALL_LAWS,
    K_SAMPLE,
    LAWS,
    ONE_SAMPLE,
    SYMMETRY,
    TWO_SAMPLE,
    CriterionPicker,
    DeparturePicker,
    RoundingPicker,
)
from cdflab_app.data_source import EVERY, SIMULATED, DataPicker, Selection, shortened
from cdflab_app.formulas import TEST_PAGE
from cdflab_app.frame import Page, button, control, fold, main_control, redraw_button, row, stack
from cdflab_app.pages.testing import questions
from cdflab_app.pages.testing.answers import Asked
from cdflab_app.pages.testing.results import Results
from cdflab_app.pages.testing.state import PARAMETERS, TestState

LAW_LABELS = {ONE_SAMPLE: "Hypothesised law", TWO_SAMPLE: "Law of x"}
DEPARTING = {TWO_SAMPLE: "y", K_SAMPLE: "the last group"}


class TestPage(Page):
    __test__ = False

    key = "test"
    title = "Test a sample"
    purpose = "Could these data have come from that law? Slide the departure until the verdict turns, or bring data."
    State = TestState
    formulas = TEST_PAGE

    def __init__(self, *, link: Mapping[str, str] | None = None, **values: Any) -> None:
        given = dict(link or {}) | values
        # Released links give a discrete law's parameters without saying that they are known.
        is_discrete = given.get("law") in LAWS and not LAWS[given["law"]].continuous
        if is_discrete and "first_parameter" in given and "parameters" not in given:
            values["parameters"] = "known"
        super().__init__(link=link, **values)

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        state = self.state
        self.data = DataPicker(self, simulation_keys=("round_to", "groups"))
        self.rounding = self.link(RoundingPicker())
        self.departure = self.link(DeparturePicker(effect=0.3))
        self.picker = self.link(CriterionPicker())
        state.param.watch(self._adopt_setting, "setting")
        self._all_groups = button("", lambda: setattr(state, "setting", K_SAMPLE))
        self.results = Results(self, self.rounding, self._all_groups)
        sliders = {name: control(state, name, log=True) for name in ("n", "m")}
        others = "law", "parameters", *PARAMETERS, "center", "groups", "round_to"
        self._widgets = widgets = sliders | {name: control(state, name) for name in others}
        widgets["seed"] = control(state, "seed", kind="number")
        self._test_menu, *test_options = self.picker.controls()
        menu, effect = self.departure.controls()
        self._known = stack(*(widgets[name] for name in PARAMETERS), gap=7)
        self._simulation = stack(menu, main_control(effect), widgets["n"], widgets["m"], redraw_button(state), gap=9)
        self._law = row(widgets["law"], widgets["parameters"], least=130)
        hypothesis = self._law, self._known, self.rounding.view, widgets["center"]
        rare = *test_options, control(state, "alpha"), widgets["groups"], widgets["round_to"], widgets["seed"]
        controls = stack(
            control(state, "setting"),
            self._test_menu,
            *self.data.controls,
            *hypothesis,
            self._simulation,
            fold("More settings", *rare),
            gap=7,
        )
        return [controls], [self.results.main, self.results.details, self.data.preview]

    def _adopt_setting(self, *_: object) -> None:
        self.picker.restrict(self.state.setting)
        self.data.expect({TWO_SAMPLE: 2, K_SAMPLE: EVERY}.get(self.state.setting, 1))

    def refresh(self) -> None:
        # In a script each change refreshes at once, and so does the first step of adopting a setting.
        self._adopt_setting()
        state, picker, selection = self.state, self.picker, self.data.select()
        self._arrange_controls(simulated := self.data.data == SIMULATED, selection)
        self.rounding.follow(selection)
        if selection is not None:
            question = questions.real(state, selection, self.rounding.argument)
        elif simulated:
            question = questions.simulated(state, self.departure)
        else:
            self.results.clear(self.data.prompt)
            return
        look = {"alpha": state.alpha, "scale": state.scale, "difference": state.view == "difference"} | question.labels
        asked = Asked(question, picker.criterion, picker.source, picker.alternative, picker.side, state.alpha, look)
        self.results.answer(asked)

    def _arrange_controls(self, simulated: bool, selection: Selection | None) -> None:
        state, setting, choice = self.state, self.state.setting, ALL_LAWS[self.state.law]
        against_law = not simulated and setting == ONE_SAMPLE
        asked = [against_law and (state.parameters == "known" or name in choice.given) for name in choice.parameters]
        shown = {
            "law": simulated or against_law,
            "parameters": against_law,
            "center": not simulated and setting == SYMMETRY,
            "m": setting == TWO_SAMPLE,
            "groups": simulated and setting == K_SAMPLE,
            "round_to": simulated,
            "seed": simulated,
        } | dict(zip(PARAMETERS, [*asked, False, False], strict=False))
        for name, visible in shown.items():
            self._widgets[name].visible = visible
        self._law.visible = shown["law"]
        self._known.visible, self._simulation.visible = any(asked), simulated
        self.rounding.view.visible = against_law and choice.continuous and selection is not None
        main_control(self._test_menu, not simulated)
        count = self.data.group_count() if setting != K_SAMPLE else 0
        self._all_groups.param.update(visible=count > 2, label=f"Compare all {count} groups")
        state.param.law.label = LAW_LABELS.get(setting, "Base law")
        state.param.n.label = "Size of each group, n" if setting == K_SAMPLE else "Size of x, n"
        self.departure.param.departure.label = f"How {DEPARTING.get(setting, 'x')} really departs from it"
        self.picker.name_sample(shortened(selection.names[0], 9) if selection else "x")
