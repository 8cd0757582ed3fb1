"""A scenario's weather record, read and made ready for its source."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from climate.builtin import builtin_site
from climate.errors import InputError
from climate.files.options import ReadOptions, ask
from climate.gaps import describe_gaps, fill_short_gaps, refuse_gaps
from climate.reading import read_record
from climate.record import WAVE, WIND, Record
from climate.years import YearLoop
from scenarios.document import Document
from scenarios.schema import Spec
from scenarios.schema_vessels import Limits
from scenarios.schema_weather import WeatherSource

TYPICAL_HUB_HEIGHT_M = 100.0


@dataclass(frozen=True, eq=False)
class SiteWeather:
    record: Record  # with its wind at the height at which it was given
    sources: list[str]
    files: list[Path]
    utc_offset_hours: int | None  # known for a built-in record


def read_site_weather(document: Document, source: WeatherSource, hub_height_m: float | None) -> SiteWeather:
    sites = [builtin_site(name) for name in source.record]
    files = [
        site.path if site else document.locate(("weather", "record"), name)
        for name, site in zip(source.record, sites, strict=True)
    ]
    sources = [name if site else str(file) for name, site, file in zip(source.record, sites, files, strict=True)]
    options = ReadOptions(**source.model_dump(include=set(ReadOptions.__dataclass_fields__)))
    record = read_record(sources, options, hub_height_m or TYPICAL_HUB_HEIGHT_M)
    return SiteWeather(record, sources, files, sites[0].utc_offset_hours if sites[0] else None)


def hub_wind_ratio(spec: Spec, record: Record) -> float:
    """Hub-height wind over the record's."""
    hub_height_m = spec.farm.turbine.hub_height_m
    if hub_height_m is None or record.wind_height_m is None:
        return 1.0
    return spec.weather.shear.ratio(record.wind_height_m, hub_height_m)


def record_limits(spec: Spec, record: Record, limits: Limits) -> dict[str, float]:
    """A vessel's limits, with that on wind moved to the height of the record's wind."""
    moved = limits.by_variable
    if WIND in moved and limits.wind_height_m and record.wind_height_m:
        moved[WIND] *= spec.weather.shear.ratio(limits.wind_height_m, record.wind_height_m)
    elif WIND in moved:
        moved[WIND] /= hub_wind_ratio(spec, record)
    return moved


def _wind_note(spec: Spec, record: Record) -> str:
    hub_height_m, height_m = spec.farm.turbine.hub_height_m, record.wind_height_m
    if height_m is None:
        if hub_height_m or any(vessel.limits.wind_height_m for vessel in spec.vessels.values()):
            raise InputError(f"the record does not give the height of its wind. {ask('wind_height_m', '10')}")
        return "The record's wind, of unstated height, is used as hub-height wind."
    if hub_height_m is None:
        harm = " Energy will be too low." if height_m < 50 else ""
        return f"The record's wind at {height_m:g} m is used as it is, since hub_height_m is not given.{harm}"
    ratio = hub_wind_ratio(spec, record)
    return f"Wind is brought from {height_m:g} m to {hub_height_m:g} m by {spec.weather.shear} (×{ratio:.3f})."


def prepare_record(spec: Spec, record: Record) -> Record:
    """Keep the variables that the scenario uses, bridge short gaps, and see that the source can work."""
    needed = {WIND: "the power curve"}
    for name, vessel in spec.vessels.items():
        needed |= dict.fromkeys(vessel.limits.by_variable, f"the limit of vessel '{name}'")
    if absent := [variable for variable in needed if variable not in record.values]:
        left_out = [note for note in record.notes if any(variable in note for variable in absent)]
        raise InputError(
            *(f"the record has no {v}, which {needed[v]} needs. {ask('columns', f'{{{v}: NAME}}')}" for v in absent),
            *left_out,
        )
    used = {name: values for name, values in record.values.items() if name in (WAVE, *needed)}
    record = fill_short_gaps(replace(record, values=used), spec.weather.max_gap_hours)
    record = record.noting(_wind_note(spec, record))

    years = YearLoop.of(record.times, {WIND: record.values[WIND]}).years
    if spec.weather.source == "hindcast":
        refuse_gaps(record, "A hindcast cannot have gaps: raise max_gap_hours, or use `source: synthetic`.")
        if years < spec.lifetime_years:
            record = record.noting(f"The record's {years} whole year(s) repeat over the life.")
    else:
        record = record.noting(*(f"{gap} These hours are passed over." for gap in describe_gaps(record)))
    if years < 10:
        record = record.noting(f"The record has only {years} whole year(s), which may not be typical of the site.")
    return record
