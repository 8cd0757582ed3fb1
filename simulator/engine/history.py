"""What happened in one lifetime, as flat arrays. Times are hours on the run's clock."""

from collections.abc import Collection
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from climate.record import Floats, Ints
from climate.windows import Gate
from simulator.engine.charters import Charterer
from simulator.engine.jobs import Job
from simulator.engine.port import Port
from simulator.engine.spares import Store


class Jobs(NamedTuple):
    task: Ints
    asset: Ints
    raised: Floats
    ready: Floats  # when its parts were at hand
    since: Floats  # the end of its last visit, or else `ready`
    least_hours: Floats  # of work in a visit after that
    done: Floats  # infinite, or past the end, for a job that is still open


class Visits(NamedTuple):
    job: Ints
    since: Floats  # when the job began to wait for this visit
    least_hours: Floats  # of work, for which it needed a window
    set_out: Floats
    start: Floats
    end: Floats


class Legs(NamedTuple):
    """Each row runs from the end of the vessel's last row, so that together they fill its hire."""

    vessel: Ints
    idle_from: Floats
    depart: Floats
    arrive: Floats
    leave: Floats
    home: Floats


class Hires(NamedTuple):
    vessel: Ints
    terms: Ints  # which of the vessel type's successive terms
    start: Floats
    arrives: Floats
    leaves: Floats
    end: Floats


class Tows(NamedTuple):
    job: Ints
    slot_at: Floats
    away_from: Floats


class PortCalls(NamedTuple):
    arrives: Floats
    leaves: Floats
    work_hours: Floats


@dataclass(frozen=True, eq=False)
class FleetHistory:
    hires: Hires
    legs: Legs
    weather: Gate
    shifts: Gate
    overhead_hours: float


@dataclass(frozen=True, eq=False)
class History:
    jobs: Jobs
    visits: Visits
    fleets: dict[str, FleetHistory]
    tows: Tows
    port_calls: PortCalls
    spares: list[tuple[Floats, Floats]]  # for each store, when each unit came and when it was wanted

    @property
    def began(self) -> Floats:
        """For each job, when work on it began or its turbine was disconnected. Infinite if neither was."""
        began = np.full(len(self.jobs.task), inf)
        np.minimum.at(began, self.visits.job, self.visits.start)
        began[self.tows.job] = self.tows.away_from
        return began


def _columns(objects: Collection[object], whole: tuple[str, ...], real: tuple[str, ...]) -> list[Any]:
    kinds = dict.fromkeys(whole, np.int64) | dict.fromkeys(real, np.float64)
    return [np.fromiter(map(attrgetter(name), objects), kind, len(objects)) for name, kind in kinds.items()]


def _rows(flat: list[float], width: int) -> Floats:
    """The columns of a log that was written as one flat list."""
    return np.fromiter(flat, float, len(flat)).reshape(-1, width).T.copy()


def _fleet_history(charterer: Charterer) -> FleetHistory:
    charterer.close()
    fleet, width = charterer.fleet, len(Legs._fields) - 1
    numbers = np.repeat(np.arange(len(fleet.vessels)), [len(vessel.legs) // width for vessel in fleet.vessels])
    legs = np.hstack([_rows([], width), *(_rows(vessel.legs, width) for vessel in fleet.vessels)])
    hires = Hires(*_columns(charterer.hires, ("vessel.number", "terms"), Hires._fields[2:]))
    return FleetHistory(
        hires, Legs(numbers, *legs), fleet.access.weather_gate, fleet.access.shifts.gate, fleet.overhead_hours
    )


def write_history(
    jobs: list[Job], visits: list[float], charterers: dict[str, Charterer], port: Port | None, stores: dict[str, Store]
) -> History:
    visited, *times = _rows(visits, len(Visits._fields))
    return History(
        Jobs(*_columns(jobs, ("task.number", "asset.number"), Jobs._fields[2:])),
        Visits(visited.astype(np.int64), *times),
        {name: _fleet_history(charterer) for name, charterer in charterers.items()},
        Tows(*_columns(port.tows.values() if port else (), ("job.number",), Tows._fields[1:])),
        PortCalls(*_columns(port.calls if port else (), (), PortCalls._fields)),
        [
            (np.array(store.arrivals), np.array(store.claims + [inf] * (len(store.arrivals) - len(store.claims))))
            for store in stores.values()
        ],
    )
