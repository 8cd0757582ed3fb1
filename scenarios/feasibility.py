"""Find work that could never be done, and scenarios too large to run, before any run."""

from collections.abc import Iterator, Mapping
from math import ceil, inf

import numpy as np

from climate.record import Bools, Record, runs, workable
from climate.years import month_of_year
from scenarios.schema import Spec
from scenarios.schema_vessels import CHARTER_KEYS, Charter, Shift, Vessel
from scenarios.schema_work import Failure, Maintenance
from scenarios.yaml_text import KeyPath

MAX_EVENTS = 3_000_000  # jobs and visits in one lifetime

Fault = tuple[KeyPath, str]


def expected_jobs(spec: Spec, work: Failure | Maintenance) -> float:
    """Roughly how many jobs of one kind a lifetime has. Exactly 0 where it has none."""
    life_years, age_years = spec.lifetime_years, spec.farm.age_years
    if isinstance(work, Maintenance):
        return spec.farm.turbines * max(ceil((life_years - work.first_years) / work.interval_years), 0)
    intensity = work.intensity(spec.failure_rate_factor)
    count = intensity.cumulative(age_years + life_years) - intensity.cumulative(age_years)
    if work.resets_age and count:
        ages = np.concatenate([[0], np.geomspace(1e-9, life_years, 400)])
        mean_years = np.trapezoid(np.exp([-intensity.cumulative(age) for age in ages]), ages)
        count = life_years / float(mean_years)
    return spec.farm.turbines * count


def _longest_hours(allowed: Bools, shift: Shift) -> float:
    """The longest stretch of allowed hours inside one shift. The first hour is midnight."""
    starts, ends = runs(allowed)
    if shift.hours == 24 or not len(starts):
        return float((ends - starts).max(initial=0))
    # The shift in which a stretch begins and the next one hold its best part.
    opens = (starts - shift.start_hour) // 24 * 24 + shift.start_hour + np.array([[0], [24]])
    return max(float((np.minimum(ends, opens + shift.hours) - np.maximum(starts, opens)).max()), 0.0)


def _team_faults(spec: Spec, work: Failure | Maintenance, vessel: Vessel) -> Iterator[str]:
    if not all(terms.count for terms in vessel.terms):
        yield f"it needs vessel '{work.vessel}', whose count is 0"
    if work.technicians > spec.technicians.count:
        yield f"it needs {work.technicians} technicians, and technicians.count is {spec.technicians.count}"
    if vessel.seats and work.technicians > vessel.seats:
        yield f"it needs {work.technicians} technicians, and vessel '{work.vessel}' has {vessel.seats} seats"


def _time_fault(
    spec: Spec,
    work: Failure | Maintenance,
    vessel: Vessel,
    charter: Charter,
    record: Record,
    limits: Mapping[str, float],
    offset_hours: int,
) -> str | None:
    distance_km, shift = spec.farm.distance_to_port_km, vessel.shift or spec.technicians.shift
    work_hours = min(work.longest_hours, vessel.min_work_hours if work.interruptible else inf)
    hours = work_hours + vessel.overhead_hours(distance_km)
    needs = f"a visit by '{work.vessel}' takes {hours:.4g} h with its transit and transfers"
    if shift.hours < min(hours - 1e-9, 24):
        return f"{needs}, and the shift has {shift.hours:g} h"
    passages = 2 * vessel.passage_hours(distance_km) if vessel.stays_on_site else 0
    if (days := charter.fixed_days) and days * 24 - passages < hours - 1e-9:
        return f"{needs}, and a charter of {days:g} day(s) leaves {max(days * 24 - passages, 0):.4g} h"

    site_times = record.times + offset_hours
    months = set(range(1, 13))
    if isinstance(work, Maintenance) and work.months:
        months &= set(work.months)
    if charter.strategy == "annual":
        months &= set(charter.months or ())
    if not months:
        return f"vessel '{work.vessel}' is on hire in none of its months"
    allowed = workable(record.values, limits) & np.isin(month_of_year(site_times) + 1, list(months))
    longest = _longest_hours(np.concatenate([np.zeros(site_times[0].astype(int) % 24, bool), allowed]), shift)
    if longest < hours - 1e-9:
        return f"{needs}, and the longest weather window within its limits, shift and months is {longest:.4g} h"
    return None


def impossible_work(
    spec: Spec, record: Record | None, limits: Mapping[str, Mapping[str, float]], offset_hours: int
) -> Iterator[Fault]:
    """`limits` has each vessel's, for this record. Without a record, only teams are checked."""
    events = {}
    for path, work in spec.work.items():
        jobs = expected_jobs(spec, work)
        events[path] = jobs * (1 + work.mean_hours // 12 if work.vessel and work.interruptible else 1)
        if jobs and work.vessel is not None:
            vessel = spec.vessels[work.vessel]
            reasons = [*_team_faults(spec, work, vessel)]
            for terms in vessel.terms if record else ():
                late = record and _time_fault(
                    spec, work, vessel, terms.charter, record, limits[work.vessel], offset_hours
                )
                if late and late not in reasons:
                    reasons.append(late)
            yield from ((path, f"this work could never be done: {reason}.") for reason in reasons)
        for mode in work.renews if isinstance(work, Maintenance) else ():
            if not spec.failures[mode].resets_age:
                yield (*path, "renews"), f"failure mode '{mode}' needs `resets_age: true` to be renewed."
    if (total := sum(events.values())) > MAX_EVENTS:
        yield (
            max(events, key=events.__getitem__),
            f"a lifetime would have about {total:.3g} jobs and visits, most of them here, "
            f"and the limit is {MAX_EVENTS:,}. Check the rate and its unit.",
        )


def doubtful_inputs(spec: Spec) -> Iterator[str]:
    """Notes on inputs that are allowed, but are probably not what was meant."""
    if spec.technicians.count and "annual_cost" not in spec.technicians.model_fields_set:
        yield "technicians.annual_cost is not given, so technicians cost nothing."
    used = {work.vessel for work in spec.work.values()}
    for name, vessel in spec.vessels.items():
        charter, key = vessel.charter, f"vessels.{name}"
        needed, allowed = CHARTER_KEYS[charter.strategy]
        unused = [f"charter.{k}" for k in sorted(charter.model_fields_set - {"strategy", *needed, *allowed})]
        if charter.strategy == "purchase" and vessel.day_rate:
            unused.append("day_rate")
        if unused:
            yield f"{key}: the {charter.strategy} strategy does not use {', '.join(unused)}."
        if charter.strategy != "purchase" and "day_rate" not in vessel.model_fields_set:
            yield f"{key}.day_rate is not given, so its days cost nothing."
        if charter.strategy == "batch" and charter.max_wait_days is None:
            yield f"{key}: with no max_wait_days, jobs wait until there are {charter.jobs}, however long that is."
        if any(change.after_years >= spec.lifetime_years for change in vessel.changes):
            yield f"{key} has a change that comes after the end of the life."
        if name not in used and vessel.count and not charter.on_demand:
            yield f"{key} is paid for, but no work uses it."
        if any(vessel.fuel.model_dump().values()) and not spec.economics.fuel_price_per_litre:
            yield f"{key} burns fuel that costs nothing, since economics.fuel_price_per_litre is 0."
