"""A family of laws whose parameters are estimated from the data."""

import math
from typing import Any

from cdflab._util import validation
from cdflab._util.progress import progress
from cdflab._util.refusals import Refusal
from cdflab.fitting.fit import Fit, fit_sample
from cdflab.fitting.obstacles import checked_family, obstacle
from cdflab.fitting.titles import title
from cdflab.model.laws import Law, as_law


class Fitted:
    """A scipy family whose parameters are to be estimated from the sample that is tested against it.

    The null hypothesis is then that the sample comes from some member of the family, and the alternative that it comes
    from none. The p-value is by a parametric bootstrap, which fits every resample again.

    Estimates are by maximum likelihood, and do not depend on the data's units or origin. The normal and lognormal
    spread divides by n − 1 when the centre is fitted too, as in Lilliefors's test. Where the likelihood has no smooth
    maximum, or coarse rounding would bias it, another estimator is used, and the result's notes name it.

    Parameters
    ----------
    family : scipy.stats.rv_continuous or scipy.stats.rv_discrete
        Any continuous family, or `poisson`, `nbinom`, `geom`, `bernoulli` or `binom`.
    **fixed : float
        Parameters to hold, by scipy's names. As in scipy, a continuous family's `loc` is fitted unless it is held, so
        a law that starts at zero needs ``loc=0``. A discrete family's `loc` is 0, and the `scale` of `vonmises` is 1
        (radians), unless they are given. A parameter that is a whole number, such as the binomial's `n`, must be held.

    Attributes
    ----------
    family : scipy.stats.rv_continuous or scipy.stats.rv_discrete
    fixed : dict
    discrete : bool
        Whether it is a family of counts.
    pivotal : bool
        Whether a statistic's null law is the same for every member, as long as the data are not rounded. The test's
        level is then exact but for simulation error.

    References
    ----------
    Lilliefors (1967); Cheng and Amin (1983); Stute, González Manteiga and Presedo Quindimil (1993).

    Examples
    --------
    >>> import cdflab
    >>> from scipy import stats
    >>> hours = [3.1, 0.42, 7.75, 1.9, 12.3, 4.61, 2.27, 5.5, 0.93, 8.8]
    >>> result = cdflab.one_sample(hours, cdflab.Fitted(stats.weibull_min, loc=0), rng=0)
    >>> round(result.estimates["c"], 2), result.pvalue > 0.5
    (1.26, True)
    """

    def __init__(self, family: Any, **fixed: float) -> None:
        self._family = checked_family(family, fixed)
        self.family, self.fixed = family, {name: self._family.held[name] for name in fixed}
        self.discrete, self.pivotal = self._family.discrete, self._family.pivotal

    def __repr__(self) -> str:
        return f"Fitted(stats.{self.family.name}{''.join(f', {k}={v!r}' for k, v in self.fixed.items())})"

    def estimate(self, x: Any) -> dict[str, float]:
        """Estimate the parameters, without testing the fit.

        Parameters
        ----------
        x : array_like
            The sample, taken as not rounded.

        Returns
        -------
        dict
            All the parameters, held ones too, by scipy's names.

        Raises
        ------
        Refusal
            With the cause, if the family cannot be fitted to x.

        Examples
        --------
        >>> import cdflab
        >>> from scipy import stats
        >>> cdflab.Fitted(stats.poisson).estimate([0, 2, 3, 1, 4])
        {'mu': 2.0, 'loc': 0.0}
        """
        return self.fit(x).parameters

    def law(self, parameters: dict[str, float]) -> Law:
        """The member of the family that has these parameters.

        Parameters
        ----------
        parameters : dict
            By scipy's names, as from `estimate` or `Result.estimates`.

        Returns
        -------
        Law

        Examples
        --------
        >>> import cdflab
        >>> from scipy import stats
        >>> normal = cdflab.Fitted(stats.norm)
        >>> normal.law(normal.estimate([1, 2, 3]))
        norm(loc=2, scale=1)
        """
        return as_law(self.family(**parameters))

    def refit(self, parameters: dict[str, float]) -> Fit:
        """The fit that has these parameters, whose bootstrap draws from that law and fits each resample again.

        Parameters
        ----------
        parameters : dict
            By scipy's names, as from `estimate` or `Result.estimates`.

        Returns
        -------
        Fit

        Examples
        --------
        >>> import cdflab
        >>> from scipy import stats
        >>> cdflab.Fitted(stats.norm).refit({"loc": 2, "scale": 3}).law
        norm(loc=2, scale=3)
        """
        return Fit(self._family, dict(parameters), "given", 0.0, 0.0)

    def fit(self, x: Any, step: float = 0.0) -> Fit:
        """Estimate the parameters, and say how.

        Parameters
        ----------
        x : array_like
            The sample.
        step : float, optional
            The step to which x was rounded; 0 if it was not.

        Returns
        -------
        Fit
            With the attributes `parameters`, `estimator` (its name) and `law` (not rounded).

        Examples
        --------
        >>> import cdflab
        >>> from scipy import stats
        >>> fit = cdflab.Fitted(stats.uniform).fit([1, 2, 4])
        >>> fit.law, fit.estimator
        (uniform(loc=-0.5, scale=6), 'maximum product of spacings')
        """
        x, _ = validation.sample("x", x)
        x.sort()
        step = 0.0 if self.discrete else validation.number("step", step, 0)
        cause, advice = obstacle(self._family, x, step), ""
        if self._family.stock == "vonmises" and "scale" not in self.fixed and x[-1] - x[0] > 4 * math.pi:
            cause, advice = "the angles span more than two turns of radians", " For degrees, hold scale=180/pi."
        if cause is None:
            with progress(None, f"Fitting {self.family.name}"):
                found = fit_sample(self._family, x, step)
            if found is not None:
                return found
            cause = "no law of the family was found that has all the values in its support"
        raise Refusal(
            f"{self!r} could not be fitted to x: {cause}.{advice}",
            plain=f"The {title(self.family.name)} law could not be fitted to this sample: {cause}.",
        )
