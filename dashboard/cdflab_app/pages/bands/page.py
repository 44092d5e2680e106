"""Lay out the Bands page, and show one of its four parts at a time."""

from collections.abc import Sequence
from typing import Any

from cdflab_app.frame import Card, Page, Text, control, stack
from cdflab_app.pages.bands.activity import IMPORTS, Activity, Shared
from cdflab_app.pages.bands.coverage import Coverage
from cdflab_app.pages.bands.design import Design
from cdflab_app.pages.bands.paths import Paths
from cdflab_app.pages.bands.shapes import Shapes
from cdflab_app.pages.bands.state import BandsState


class BandsPage(Page):
    key = "bands"
    title = "Bands"
    purpose = "How far may a sample's CDF stray by chance? Compare shapes of band, draw your own, and count the odds."
    State = BandsState

    def build(self) -> tuple[Sequence[Any], Sequence[Any]]:
        shared = Shared(self)
        self._activities: dict[str, Activity] = {
            "shapes": Shapes(self, shared),
            "design": Design(self, shared),
            "coverage": Coverage(self, shared),
            "paths": Paths(self, shared),
        }
        self._hint = Text(kind="hint", name="hint")
        self._controls, self._results, self._details = stack(gap=9), stack(gap=8), stack()
        self._shown: Activity | None = None
        cards = [card for activity in self._activities.values() for card in activity.view.select(Card)]
        self._job = self.job(self.sentence, *cards)
        return [control(self.state, "view", kind="segments"), self._controls], [self._results, self._details]

    def refresh(self) -> None:
        activity = self._activities[self.state.view]
        if activity is not self._shown:
            # Only the chosen part is sent to the browser, so the others' plots cost nothing to lay out.
            self._shown, self._results.objects = activity, [self._hint, activity.view]
            self._controls.objects = activity.controls
            self._details.param.update(objects=list(activity.details), visible=bool(activity.details))
            self._hint.show(activity.try_first)
        self.code.show(f"{IMPORTS}\n{activity.source()}")
        self._job.run(activity.compute(), activity.show)
