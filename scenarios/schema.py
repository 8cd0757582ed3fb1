"""The keys of a scenario file. Docstrings here become the descriptions of the JSON Schema."""

from typing import Annotated, Literal, Self

from pydantic import Field, Tag, field_validator, model_validator

from scenarios.fields import (
    Amount,
    AnyCase,
    Count,
    Date,
    Distribution,
    HeightM,
    MayBeBlank,
    Name,
    Number,
    Numeric,
    OneOrMore,
    Rate,
    Section,
    Years,
    by_shape,
)
from scenarios.schema_vessels import Shift, Vessel
from scenarios.schema_weather import WeatherSource
from scenarios.schema_work import Failure, Maintenance

MAX_TURBINES = 2000
MAX_LIFETIME_YEARS = 100
MAX_REPLICATES = 100_000


class PowerCurve(Section):
    """Power against hub-height wind: straight between the points, and zero outside them."""

    wind_speed_ms: list[Amount] = Field(min_length=2)
    power_kw: list[Amount] = Field(min_length=2)

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        speeds = self.wind_speed_ms
        if len(speeds) != len(self.power_kw):
            raise ValueError(f"found {len(speeds)} wind speeds and {len(self.power_kw)} powers, expected pairs")
        if sorted(set(speeds)) != speeds:
            raise ValueError("expected each wind speed to be higher than the one before")
        if not max(self.power_kw):
            raise ValueError("expected some power above 0")
        return self


class Turbine(Section):
    power_curve: Annotated[
        Annotated[PowerCurve, Tag("<keys>")] | Annotated[str, Tag("<text>")],
        by_shape("expected a library name, a CSV file, or the lists wind_speed_ms and power_kw"),
    ]
    """The points, a CSV file of them, or a name from the library."""
    hub_height_m: HeightM | None = None
    """Left out, the record's wind is used as it is."""
    rated_power_kw: Annotated[float, Field(gt=0, le=1e6), Numeric] | None = None
    """Scales the curve to this peak."""


class Farm(Section):
    turbines: Annotated[int, Field(ge=1, le=MAX_TURBINES), Numeric]
    distance_to_port_km: Annotated[float, Field(ge=0, le=5000), Numeric]
    turbine: Turbine
    loss_fraction: Annotated[float, Field(ge=0, lt=1), Numeric] = 0
    """Wake and electrical losses, taken off all output."""
    age_years: Years = 0
    """The age of the turbines on the start date."""
    utc_offset_hours: Annotated[int, Field(ge=-12, le=14), Numeric] | None = None
    """Site time less UTC, all year. Default: that of a built-in record, otherwise 0."""
    hemisphere: Annotated[Literal["north", "south"], AnyCase] = "north"
    """Sets the months of the charter seasons."""


class Technicians(Section):
    count: Count
    """On hand in every shift."""
    annual_cost: Amount = 0
    """For each technician."""
    shift: Shift = Shift(start_hour=7, end_hour=19)


class PriceFile(Section):
    file: str
    column: str | None = None
    """Needed if the file has several columns of numbers."""
    time_zone: str | None = None
    date_order: Annotated[Literal["day_first", "month_first", "year_first"], AnyCase] | None = None
    encoding: str | None = None


class Economics(Section):
    price_per_mwh: Annotated[
        Annotated[Number, Tag("<number>")]
        | Annotated[list[Number], Tag("<list>")]
        | Annotated[str, Tag("<text>")]
        | Annotated[PriceFile, Tag("<keys>")],
        by_shape("expected a number, a list with one for each year, or a file of hourly prices"),
    ]
    """One price, a list with one for each year, or a file of hourly prices."""
    discount_rate: Rate = 0
    """A year, as a fraction. Nominal if there is inflation."""
    inflation_rate: Rate = 0
    """Raises every cost on each anniversary."""
    price_inflation_rate: Rate | None = None
    """Raises the price on each anniversary. Default: inflation_rate."""
    annual_fixed_costs: Annotated[dict[Name, Amount], MayBeBlank] = {}
    """For the whole farm, by name."""
    fuel_price_per_litre: Amount = 0
    co2_kg_per_litre: Amount = 2.7


class MonteCarlo(Section):
    replicates: Annotated[int, Field(ge=1, le=MAX_REPLICATES), Numeric] = 100
    seed: Annotated[int, Field(ge=0, lt=2**63), Numeric] = 1
    mode: Annotated[Literal["lifetime", "one_year"], AnyCase] = "lifetime"
    """one_year simulates single years, spread over the life, and resamples them into lifetimes."""
    warm_up_years: Annotated[int, Field(ge=0, le=10), Numeric] = 1
    """one_year: simulated before each year and not counted, so that it starts with a backlog."""
    relative_std_error: Annotated[float, Field(gt=0, lt=1), Numeric] | None = None
    """Go on past `replicates` until the standard error of total_cost is this share of its mean."""


class Spec(Section):
    """An offshore wind farm, its weather, and how it is maintained."""

    format: Literal[1]
    name: Annotated[str, Field(min_length=1, max_length=200)] = "Unnamed farm"
    currency: Annotated[str, Field(min_length=1, max_length=12)]
    """A label for all money. Nothing is converted."""
    lifetime_years: Annotated[int, Field(ge=1, le=MAX_LIFETIME_YEARS), Numeric]
    start_date: Date | None = None
    """The first of a month. Default: 1 January of the weather record's first year."""
    assumptions: Annotated[list[Annotated[str, Field(max_length=2000)]], Field(max_length=100), OneOrMore] = []
    """Sentences for the report: sources, and which figures are assumed."""
    farm: Farm
    weather: WeatherSource
    failure_rate_factor: Annotated[float, Field(ge=0, le=1e6), Numeric] = 1
    """Multiplies every failure intensity."""
    failures: Annotated[dict[Name, Failure], Field(max_length=500), MayBeBlank] = {}
    maintenance: Annotated[dict[Name, Maintenance], Field(max_length=500), MayBeBlank] = {}
    technicians: Technicians
    vessels: Annotated[dict[Name, Vessel], Field(max_length=50), MayBeBlank] = {}
    economics: Economics
    uncertain: Annotated[dict[str, Distribution], Field(max_length=200), MayBeBlank] = {}
    """By dotted key, values that are drawn once for each replicate."""
    monte_carlo: Annotated[MonteCarlo, MayBeBlank] = MonteCarlo()

    @field_validator("start_date")
    @classmethod
    def _opens_a_month(cls, start: Date | None) -> Date | None:
        if start and start.day != 1:
            raise ValueError(f"found {start}, expected the first of a month, since accounts are monthly")
        return start

    @property
    def work(self) -> dict[tuple[str, str], Failure | Maintenance]:
        """Every failure mode and then every scheduled task, by its section and name."""
        failures = {("failures", name): mode for name, mode in self.failures.items()}
        return {**failures, **{("maintenance", name): task for name, task in self.maintenance.items()}}
