"""Set up the processes of one lifetime, and run them."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from operator import attrgetter
from typing import Any

import numpy as np
from simpy import Environment

from climate.record import Floats, Weather
from reliability.sampling import UnitDraws
from scenarios.schema_work import Work
from simulator.engine import assets
from simulator.engine.assets import Failures, Farm, WearingParts
from simulator.engine.charters import Charterer
from simulator.engine.crews import TechnicianPool
from simulator.engine.fleet import Fleet
from simulator.engine.history import FleetHistory, Hires, History, Jobs, Legs, Visits
from simulator.engine.jobs import Job, Task
from simulator.engine.model import Model, Streams


class _Lifetime:
    def __init__(self, model: Model, weather: Weather, streams: Streams) -> None:
        self.model, self.streams, self.env = model, streams, Environment(0.0)
        spec = model.spec
        self.farm = Farm(spec.farm.turbines)
        self.visits: list[float] = []
        pool = TechnicianPool(spec.technicians.count)
        self.fleets = {name: Fleet(self.env, model, name, weather, pool, self.visits) for name in spec.vessels}
        by_dearness = sorted(spec.vessels, key=lambda name: (-spec.vessels[name].daily_cost, name))
        pool.fleets = [self.fleets[name] for name in by_dearness]
        self.charterers = {name: Charterer(fleet, model.calendar) for name, fleet in self.fleets.items()}
        self.tasks = {name: self._task(n, work) for n, ((_, name), work) in enumerate(spec.work.items())}
        self._start_maintenance(self._start_wearing_parts())

    def _task(self, number: int, work: Any) -> Task:
        if work.vessel is None:
            task = Task(number, work, inf)
            task.hand_over = self._work_remotely
        else:
            fleet = self.fleets[work.vessel]
            task = Task(number, work, fleet.spec.min_work_hours)
            fleet.serve(task)
        return task

    def _work_remotely(self, job: Job) -> None:
        job.visit(job.ready, job.ready, inf, self.visits)

    def _work_hours(self, name: str, work: Work) -> UnitDraws:
        return UnitDraws(assets.work_sampler(work, name, self.streams), len(self.farm.turbines))

    def _start_wearing_parts(self) -> dict[str, WearingParts]:
        farm, parts = self.model.spec.farm, {}
        for name, mode in self.model.spec.failures.items():
            if mode.resets_age:
                luck = UnitDraws(self.streams.named("failures", name).standard_exponential, farm.turbines)
                ages_years = assets.part_ages_years(self.model, name, farm.turbines, self.streams)
                intensity, task = self.model.intensities[name], self.tasks[name]
                work_hours = self._work_hours(name, mode)
                parts[name] = WearingParts(self.env, self.farm, task, intensity, ages_years, luck, work_hours)
        return parts

    def _start_maintenance(self, parts: dict[str, WearingParts]) -> None:
        env, calendar = self.env, self.model.calendar
        for name, work in self.model.spec.maintenance.items():
            task, notice_hours = self.tasks[name], 0.0
            task.on_finish += [parts[mode].renew for mode in work.renews]
            task.seasons = calendar.seasons(work.months) if work.months else None
            if work.vessel is not None:
                fleet = self.fleets[work.vessel]
                notice_hours = fleet.spec.notice_hours
                if task.seasons:
                    task.open_until = -inf
                    env.process(assets.keep_season(env, task, task.seasons, fleet.refresh))
            dates, work_hours = assets.due_hours(calendar, work), self._work_hours(name, work)
            env.process(assets.fall_due(env, self.farm, task, dates, work_hours, notice_hours))

    def run(self, failures: Failures) -> History:
        self.env.process(assets.fail(self.env, self.farm, list(self.tasks.values()), failures))
        self.env.run(until=self.model.calendar.hours)
        jobs = self.farm.jobs
        job, *times = _rows(self.visits, len(Visits._fields))
        return History(
            Jobs(
                *(_column(jobs, name, int) for name in ("task.number", "turbine.number")),
                *(_column(jobs, name) for name in Jobs._fields[2:]),
            ),
            Visits(job.astype(np.int64), *times),
            {name: self._fleet_history(name) for name in self.fleets},
        )

    def _fleet_history(self, name: str) -> FleetHistory:
        fleet, charterer = self.fleets[name], self.charterers[name]
        charterer.close()
        width, hires = len(Legs._fields) - 1, charterer.hires
        numbers = np.repeat(np.arange(len(fleet.vessels)), [len(vessel.legs) // width for vessel in fleet.vessels])
        legs = np.hstack([_rows([], width), *(_rows(vessel.legs, width) for vessel in fleet.vessels)])
        return FleetHistory(
            Hires(
                *(_column(hires, name, int) for name in ("vessel.number", "terms")),
                *(_column(hires, name) for name in Hires._fields[2:]),
            ),
            Legs(numbers, *legs),
            fleet.calm,
            fleet.shifts,
            fleet.overhead_hours,
        )


def _column(objects: Sequence[object], attribute: str, kind: type = float) -> Any:
    return np.fromiter(map(attrgetter(attribute), objects), kind, len(objects))


def _rows(flat: list[float], width: int) -> Floats:
    """The columns of a log that was written as one flat list."""
    return np.fromiter(flat, float, len(flat)).reshape(-1, width).T.copy()


def simulate(model: Model, weather: Weather, failures: Failures, streams: Streams) -> History:
    return _Lifetime(model, weather, streams).run(failures)
