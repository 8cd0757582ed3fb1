"""The `failures` and `maintenance` sections of a scenario."""

from calendar import monthrange
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from reliability.intensity import Intensity, Stage, constant, greatest_of, weibull
from scenarios.fields import (
    Amount,
    AnyCase,
    Count,
    Days,
    Distribution,
    Fraction,
    Hours,
    Month,
    Months,
    Numeric,
    OneOrMore,
    Section,
    Years,
    by_shape,
)

Shape = Annotated[float, Field(ge=0.1, le=20), Numeric]


class Work(Section):
    work_hours: Annotated[
        Annotated[Hours, Tag("<number>")] | Annotated[Distribution, Tag("<keys>")],
        by_shape("expected a number of hours or a distribution", words="<number>"),
    ]
    """Hands-on time: a number, or a distribution that is drawn for each job."""
    vessel: str | None = None
    """Left out, the work is done remotely, at any hour."""
    technicians: Count = 0
    """The size of the team. 0 for a vessel that brings its own."""
    parts_cost: Amount = 0
    interruptible: bool = True
    """false needs one unbroken window, and the vessel to itself."""
    shutdown: bool = True
    """Whether a running turbine is stopped while a team is on it."""

    @model_validator(mode="after")
    def _team_and_vessel_agree(self) -> Self:
        if self.vessel is None and self.technicians:
            raise ValueError("technicians need a vessel. Name one, or leave both out for remote work")
        if self.vessel is not None and "technicians" not in self.model_fields_set:
            raise ValueError("the key 'technicians' is missing. Write 0 if the vessel brings its own")
        if self.vessel is not None and not self.interruptible and self.longest_hours == np.inf:
            raise ValueError("work that is not interruptible needs a max in the distribution of its work_hours")
        return self

    @property
    def longest_hours(self) -> float:
        hours = self.work_hours
        return (hours.max or np.inf) if isinstance(hours, Distribution) else hours

    @property
    def mean_hours(self) -> float:
        if isinstance(self.work_hours, Distribution):
            return float(self.work_hours.quantile((np.arange(10_000) + 0.5) / 10_000).mean())
        return self.work_hours


class Weibull(Section):
    shape: Shape
    scale_years: Annotated[float, Field(ge=1e-4, le=1e6), Numeric]


class BathtubStage(Section):
    """The intensity rho·beta·t^(beta−1) a year, with t counted from `from_year`."""

    beta: Shape
    rho: Amount
    from_year: Years = 0


class Failure(Work):
    """A failure mode of each turbine. It takes one of rate_per_year, weibull and bathtub."""

    rate_per_year: Amount | None = None
    """0 turns the mode off."""
    weibull: Weibull | None = None
    bathtub: Annotated[list[BathtubStage], Field(min_length=1, max_length=10)] | None = None
    """At each age the greatest of the stages applies."""
    effect: Annotated[Literal["stop", "derate", "run_on"], AnyCase] = "stop"
    derate_to_fraction: Fraction | None = None
    """derate: the cap on output, as a share of rated power."""
    resets_age: bool = False
    """The repair is a replacement, after which this mode starts again from age 0."""
    lead_time_days: Days = 0
    """From the failure until the parts are at hand."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        given = [key for key in ("rate_per_year", "weibull", "bathtub") if getattr(self, key) is not None]
        if len(given) != 1:
            raise ValueError(
                f"expected one of rate_per_year, weibull and bathtub; found {' and '.join(given) or 'none'}"
                + (". The value null removes a key" if given else "")
            )
        if (self.effect == "derate") != (self.derate_to_fraction is not None):
            raise ValueError("`effect: derate` and derate_to_fraction go together")
        return self

    @property
    def stages(self) -> list[Stage]:
        if self.bathtub:
            return [Stage(stage.beta, stage.rho, stage.from_year) for stage in self.bathtub]
        if self.weibull:
            return weibull(self.weibull.shape, self.weibull.scale_years)
        return constant(self.rate_per_year or 0)

    def intensity(self, factor: float) -> Intensity:
        return greatest_of(self.stages, factor)


class DayOfYear(Section):
    month: Month
    day: Annotated[int, Field(ge=1, le=31), Numeric] = 1

    @model_validator(mode="after")
    def _comes_every_year(self) -> Self:
        if self.day > (last := monthrange(2001, self.month)[1]):
            raise ValueError(f"found day {self.day}, and month {self.month} has {last} days in a common year")
        return self


class Maintenance(Work):
    """A scheduled task on each turbine. It takes every_years, due, or both."""

    every_years: Annotated[float, Field(ge=0.001, le=100), Numeric] | None = None
    due: DayOfYear | None = None
    """The date on which it falls due."""
    first_due_years: Years | None = None
    """Time from the start until it first falls due. Default: every_years less 1, and at least 0."""
    months: Months | None = None
    """The only months in which the work is done."""
    renews: Annotated[list[str], OneOrMore] = []
    """Failure modes, with resets_age, whose parts it replaces."""

    @model_validator(mode="after")
    def _has_a_calendar(self) -> Self:
        if self.every_years is None and self.due is None:
            raise ValueError("expected every_years, or a date such as `due: {month: 6, day: 1}`")
        if self.due and self.interval_years % 1:
            raise ValueError("with a due date, every_years must be a whole number")
        return self

    @property
    def interval_years(self) -> float:
        return self.every_years or 1.0

    @property
    def first_years(self) -> float:
        return max(self.interval_years - 1, 0.0) if self.first_due_years is None else self.first_due_years
