"""Give each hour of downtime, and each lost megawatt-hour, one cause and one task."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from climate.record import Bools, Floats, Ints
from climate.windows import Windows
from scenarios.schema_work import Failure
from simulator.engine.history import History
from simulator.engine.ledger.kernels import integrals, resolve_overlaps, split_at_gates
from simulator.engine.ledger.money import Cash
from simulator.engine.ledger.production import Production
from simulator.engine.model import Model

CAUSES = ("mobilisation", "weather", "off_shift", "busy", "parts", "transit", "repair", "scheduled_work")
_PARTS, _TRANSIT, _REPAIR, _SCHEDULED = range(4, 8)
# Waiting is shared among the first four causes afterwards.
_WAITING, _WAITING_WITH_PARTS = -1, -2


class Phases(NamedTuple):
    """Stretches in the lives of jobs that cost output. They may overlap on a turbine."""

    job: Ints
    start: Floats
    end: Floats
    cause: Ints
    level: Ints
    since: Floats  # when the outage began; the oldest one takes an overlap
    least_hours: Floats


@dataclass(frozen=True, eq=False)
class Losses:
    stopped_hours_by_month: Floats
    energy_mwh_by_month: Floats
    revenue: Cash
    stopped_hours_by_task: Floats
    energy_mwh_by_task: Floats
    revenue_by_task: Floats
    stopped_hours_by_cause: Floats
    energy_mwh_by_cause: Floats


def _phases(model: Model, history: History, caps: list[float]) -> Phases:
    jobs, visits, work = history.jobs, history.visits, model.spec.work.values()
    notice_hours = np.array([model.spec.vessels[w.vessel].notice_hours if w.vessel else 0.0 for w in work])
    impairs = np.array([isinstance(w, Failure) and w.effect != "run_on" for w in work], bool)[jobs.task]
    stops = np.array([isinstance(w, Failure) and w.effect == "stop" for w in work], bool)[jobs.task]
    shuts_down = np.array([w.shutdown for w in work], bool)[jobs.task] & ~stops
    level = np.array([caps.index(getattr(w, "derate_to_fraction", 0) or 0) for w in work], int)[jobs.task]
    scheduled = jobs.task >= len(model.spec.failures)
    every, visited = np.arange(len(jobs.task)), visits.job
    parts = []

    def add(job: Ints, applies: Bools, start: Floats, end: Floats, cause: ArrayLike, *rest: ArrayLike) -> None:
        start, end = model.calendar.clip(start), model.calendar.clip(end)
        rows = np.flatnonzero(applies[job] & (start < end))
        parts.append([np.broadcast_to(column, len(job))[rows] for column in (job, start, end, cause, *rest)])

    # Parts are the cause only for as long as they take beyond the vessel's mobilisation.
    ordered = np.maximum(jobs.raised, jobs.ready - notice_hours[jobs.task])
    outage = (level, jobs.raised)
    add(every, impairs, jobs.raised, ordered, _PARTS, *outage, 0.0)
    add(every, impairs, ordered, jobs.ready, _WAITING_WITH_PARTS, *outage, 0.0)
    add(every, impairs, jobs.since, jobs.done, _WAITING, *outage, jobs.least_hours)
    outage = (level[visited], jobs.raised[visited])
    add(visited, impairs, visits.since, visits.set_out, _WAITING, *outage, visits.least_hours)
    add(visited, impairs, np.maximum(visits.set_out, visits.since), visits.start, _TRANSIT, *outage, 0.0)
    add(visited, impairs & ~shuts_down, visits.start, visits.end, _REPAIR, *outage, 0.0)
    work_cause = np.where(scheduled[visited], _SCHEDULED, _REPAIR)
    add(visited, shuts_down, visits.start, visits.end, work_cause, 0, visits.start, 0.0)
    return Phases(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def losses(model: Model, history: History, output: Production) -> Losses:
    phases, calendar = _phases(model, history, output.caps), model.calendar
    turbine = history.jobs.turbine[phases.job]
    order = np.argsort(phases.start)
    order = order[np.argsort(turbine[order].astype(np.int16), kind="stable")]
    owner, start, end, month = resolve_overlaps(
        turbine[order],
        phases.start[order],
        phases.end[order],
        phases.level[order],
        phases.since[order],
        calendar.month_edges,
    )
    owner = order[owner]
    task, cause, level = history.jobs.task[phases.job[owner]], phases.cause[owner], phases.level[owner]
    stopped_hours = (end - start) * (level == 0)
    energy_mwh, revenue, discounted = (
        integrals(series, level, start, end)
        for series in (output.energy_mwh, output.revenue, output.discounted_revenue)
    )

    known = cause >= 0
    hours_by_cause = _sums(cause[known], stopped_hours[known], len(CAUSES))
    energy_by_cause = _sums(cause[known], energy_mwh[known], len(CAUSES))
    for name, fleet in history.fleets.items():
        served = np.array([work.vessel == name for work in model.spec.work.values()], bool)
        rows = np.flatnonzero(~known & served[task])
        gates = [Windows.covering(fleet.hires.arrives, fleet.hires.leaves), fleet.calm, fleet.shifts]
        needs = phases.least_hours[owner[rows]] + fleet.overhead_hours
        hours, energy = split_at_gates(start[rows], end[rows], needs, gates, output.energy_mwh, level[rows])
        lacks_parts = cause[rows] == _WAITING_WITH_PARTS
        for totals, shares in ((hours_by_cause, hours * (level[rows, None] == 0)), (energy_by_cause, energy)):
            totals[_PARTS] += shares[lacks_parts, 1:].sum()
            shares[lacks_parts, 1:] = 0
            totals[:_PARTS] += shares.sum(axis=0)

    tasks = len(model.spec.work)
    return Losses(
        _sums(month, stopped_hours, calendar.months),
        _sums(month, energy_mwh, calendar.months),
        Cash(_sums(month, revenue, calendar.months), float(discounted.sum())),
        _sums(task, stopped_hours, tasks),
        _sums(task, energy_mwh, tasks),
        _sums(task, revenue, tasks),
        hours_by_cause,
        energy_by_cause,
    )


def _sums(groups: Ints, amounts: Floats, count: int) -> Floats:
    return np.bincount(groups, amounts, count).astype(float)
