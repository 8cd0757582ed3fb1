"""The `vessels` section of a scenario."""

import re
from dataclasses import dataclass, replace
from math import inf
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, Tag, model_validator

from climate.record import VARIABLES
from scenarios.fields import (
    Amount,
    AnyCase,
    Days,
    HeightM,
    MayBeBlank,
    Months,
    Numeric,
    Positive,
    Section,
    Years,
    by_shape,
)

KNOT_KMH = 1.852

# Winter to autumn, from Dinwoodie et al. (2013), section 2.1.
SEASONAL_RATIOS = {
    "flat": (1.0, 1.0, 1.0, 1.0),
    "long_term": (0.940, 1.019, 0.991, 0.992),
    "spot": (0.836, 1.130, 1.074, 0.915),
}

# For each strategy, the keys that it needs and those that it may have.
_ON_DEMAND = ("days", "extend", "mobilisation_days", "mobilisation_cost")
CHARTER_KEYS = {
    "fix_on_fail": ((), _ON_DEMAND),
    "batch": (("jobs",), ("max_wait_days", *_ON_DEMAND)),
    "annual": (("months",), ("mobilisation_cost",)),
    "long_term": ((), ("mobilisation_cost",)),
    "purchase": (("capital_cost",), ("annual_running_cost", "resale_value", "mobilisation_cost")),
}


def _clock(value: Any) -> Any:
    if isinstance(value, str) and (clock := re.fullmatch(r"(\d\d?):([0-5]\d)", value)):
        return int(clock[1]) + int(clock[2]) / 60
    return value


HourOfDay = Annotated[float, Field(ge=0, le=24), Numeric, BeforeValidator(_clock)]


class Shift(Section):
    """In site time, every day. 0 to 24 is round the clock, and 19 to 7 a night shift."""

    start_hour: HourOfDay
    end_hour: HourOfDay

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if not self.hours:
            raise ValueError("the shift has no length. Round the clock is 0 to 24")
        return self

    @property
    def hours(self) -> float:
        length = self.end_hour - self.start_hour
        return length if length >= 0 else length + 24


class Limits(Section):
    """Work and day trips need every value strictly below its limit. One that is left out does not apply."""

    wave_height_m: Positive | None = None
    wind_speed_ms: Positive | None = None
    wind_height_m: HeightM | None = None
    """The height at which the wind limit holds. Default: hub height."""
    wave_period_s: Positive | None = None
    current_speed_ms: Positive | None = None

    @property
    def by_variable(self) -> dict[str, float]:
        return {name: limit for name in VARIABLES if (limit := getattr(self, name)) is not None}


class Seasons(Section):
    winter: Positive
    spring: Positive
    summer: Positive
    autumn: Positive


class Fuel(Section):
    transit_litres_per_hour: Amount = 0
    working_litres_per_hour: Amount = 0
    """At the farm with teams out."""
    idle_litres_per_hour: Amount = 0
    """In every other hour on hire."""


class Charter(Section):
    strategy: Annotated[Literal["fix_on_fail", "batch", "annual", "long_term", "purchase"], AnyCase]
    days: Annotated[float, Field(gt=0, le=36_600), Numeric] | None = None
    """The length of each charter, paid in full. Left out, the vessel stays until its work is done."""
    extend: bool = False
    """Keep the vessel past `days` while work remains."""
    mobilisation_days: Days = 0
    """From the order to the start of hire."""
    mobilisation_cost: Amount = 0
    """For each vessel, each time that its hire starts."""
    jobs: Annotated[int, Field(ge=1, le=100_000), Numeric] | None = None
    """batch: order a vessel when this many jobs wait."""
    max_wait_days: Days | None = None
    """batch: or when one has waited this long."""
    months: Months | None = None
    """annual: the months on hire."""
    capital_cost: Amount | None = None
    """purchase: for each vessel."""
    annual_running_cost: Amount = 0
    resale_value: Annotated[
        Annotated[Amount, Tag("<number>")] | Annotated[dict[Years, Amount], Field(min_length=1), Tag("<keys>")],
        by_shape("expected an amount, or amounts by years of ownership", words="<number>"),
    ] = 0.0
    """One amount; or amounts by years of ownership, straight between them and from capital_cost at 0."""

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        if missing := [key for key in CHARTER_KEYS[self.strategy][0] if getattr(self, key) is None]:
            raise ValueError(f"the {self.strategy} strategy needs the key '{missing[0]}'")
        return self

    def resale_after(self, years: float) -> float:
        if not isinstance(self.resale_value, dict):
            return self.resale_value
        values = dict(sorted(({0.0: self.capital_cost or 0.0} | self.resale_value).items()))
        return float(np.interp(years, list(values), list(values.values())))

    @property
    def on_demand(self) -> bool:
        return self.strategy in ("fix_on_fail", "batch")

    @property
    def fixed_days(self) -> float | None:
        """The length of a charter that ends on its date whatever work remains."""
        return self.days if self.on_demand and not self.extend else None


VesselCount = Annotated[int, Field(ge=0, le=2000), Numeric]
SeasonalRatios = Annotated[
    Annotated[Literal["flat", "spot", "long_term"], AnyCase, Tag("<text>")] | Annotated[Seasons, Tag("<keys>")],
    by_shape("expected flat, spot, long_term, or the keys winter, spring, summer and autumn"),
]


class Change(Section):
    """New terms for a vessel type from some time on. What is left out stays as it was."""

    after_years: Annotated[int, Field(ge=1, le=100), Numeric]
    count: VesselCount | None = None
    day_rate: Amount | None = None
    seasonal_ratios: SeasonalRatios | None = None
    charter: Charter | None = None


@dataclass(frozen=True)
class Terms:
    """How a vessel type is hired in one part of the life."""

    count: int
    day_rate: float
    seasonal_ratios: str | Seasons
    charter: Charter
    start_years: float = 0
    end_years: float = inf

    @property
    def ratios(self) -> tuple[float, ...]:
        """Of the day rate, winter to autumn."""
        ratios = self.seasonal_ratios
        return SEASONAL_RATIOS[ratios] if isinstance(ratios, str) else tuple(ratios.model_dump().values())

    @property
    def owned(self) -> bool:
        return self.charter.strategy == "purchase"


class Vessel(Section):
    count: VesselCount = 1
    """For fix_on_fail and batch, the most on hire at once."""
    seats: Annotated[int, Field(ge=1, le=10_000), Numeric] | None = None
    """Technicians carried. Left out, the vessel serves one job at a time."""
    speed_knots: Annotated[float, Field(ge=0.1, le=1000), Numeric]
    transfer_hours: Annotated[float, Field(ge=0, le=240), Numeric] = 0
    """To set a team down, and again to pick it up."""
    min_work_hours: Annotated[float, Field(ge=0.1, le=24), Numeric] = 1
    """The least work worth a visit that does not finish its job."""
    stays_on_site: bool = False
    """Sails out once a charter, not once a trip."""
    shift: Shift | None = None
    """Default: the technicians' shift."""
    limits: Annotated[Limits, MayBeBlank] = Limits()
    day_rate: Amount = 0
    seasonal_ratios: SeasonalRatios = "flat"
    fuel: Annotated[Fuel, MayBeBlank] = Fuel()
    charter: Charter
    changes: Annotated[list[Change], Field(max_length=100)] = []
    """Of the terms in mid-life, in order of time."""

    @model_validator(mode="after")
    def _changes_in_order(self) -> Self:
        years = [change.after_years for change in self.changes]
        if years != sorted(set(years)):
            raise ValueError("expected each of the changes to come after the one before")
        return self

    @property
    def terms(self) -> list[Terms]:
        """One after another. A change that changes nothing starts no new ones, so nothing is bought twice."""
        terms = [Terms(self.count, self.day_rate, self.seasonal_ratios, self.charter)]
        for change in self.changes:
            last = terms[-1]
            new = replace(last, **{key: value for key, value in change if key != "after_years" and value is not None})
            if new.owned and (new.count, new.charter) == (last.count, last.charter):
                terms[-1] = new  # its day rate is not used
            elif new != last:
                terms[-1:] = replace(last, end_years=change.after_years), replace(new, start_years=change.after_years)
        return terms

    @property
    def notice_hours(self) -> float:
        """How long before a job a vessel may have to be ordered."""
        return max(24 * terms.charter.mobilisation_days * terms.charter.on_demand for terms in self.terms)

    @property
    def daily_cost(self) -> float:
        """Roughly, to rank vessels by. Capital is spread over twenty years."""
        charter = self.charter
        if charter.strategy == "purchase":
            return ((charter.capital_cost or 0) / 20 + charter.annual_running_cost) / 365
        return self.day_rate

    def passage_hours(self, distance_km: float) -> float:
        return distance_km / (self.speed_knots * KNOT_KMH)

    def overhead_hours(self, distance_km: float) -> float:
        """What a visit takes besides its work."""
        return 2 * (self.transfer_hours + (0 if self.stays_on_site else self.passage_hours(distance_km)))
