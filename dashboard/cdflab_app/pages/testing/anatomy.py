"""The cards that appear for a quadratic test."""

import cdflab
from cdflab_app.frame import Card, Job, number, row, stack
from cdflab_app.plots.quadratic import SHAPE_LEGEND, Anatomy, QuadraticPlots


class AnatomyCards:
    """Made when first needed: four more figures would slow the first visit of those who never see them."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.view = stack(visible=False)
        self._plots: QuadraticPlots | None = None

    def _build(self) -> QuadraticPlots:
        plots = QuadraticPlots()
        self._area = Card("The area is the statistic", plots.area)
        self._shares = Card("How much each shape carries", plots.shares)
        weight = Card("The weight", plots.weight, summary="Where the weight is high, a gap counts for more.")
        shapes = Card("The first eigenfunctions", plots.shapes, legend=SHAPE_LEGEND)
        shapes.summary = (
            "Any gap is a sum of these shapes. The test counts the first most, and later ones less and less."
        )
        self.view.objects = [row(self._area, weight), row(shapes, self._shares)]
        self._job.targets += [self._area, self._shares]
        return plots

    def show(self, anatomy: Anatomy | None, result: cdflab.Result) -> None:
        self.view.visible = anatomy is not None
        if anatomy is None:
            return
        self._plots = self._plots or self._build()
        self._plots.show(anatomy)
        self._area.summary = (
            f"The gap, squared, times the weight and the sample size. Its area is {result.test.symbol} = "
            f"{number(result.statistic)}."
        )
        shares = ", ".join(f"{share:.0%}" for share in anatomy.shares)
        self._shares.summary = f"The first {len(anatomy.shares)} shapes carry {shares} of the statistic."
