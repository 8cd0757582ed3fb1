"""Processes that raise work: failures, parts that wear out, and the maintenance calendar."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf

import numpy as np
from simpy import Environment, Interrupt
from simpy.events import ProcessGenerator

from climate.record import Floats, Ints
from climate.windows import Windows
from reliability.intensity import Intensity
from reliability.sampling import UnitDraws, failure_ages
from scenarios.fields import Distribution
from scenarios.schema_work import Maintenance, Work
from simulator.engine.calendar import HOURS_PER_YEAR, Calendar
from simulator.engine.jobs import Job, Task, Turbine
from simulator.engine.model import Model, Streams


class Farm:
    """The turbines, and every job that has been raised on them."""

    def __init__(self, turbines: int) -> None:
        self.turbines = [Turbine(number) for number in range(turbines)]
        self.jobs: list[Job] = []

    def raise_job(self, task: Task, turbine: Turbine, when: float, work_hours: float) -> None:
        job = Job(len(self.jobs), task, turbine, when, work_hours)
        self.jobs.append(job)
        if task.stops:
            turbine.failed_until = inf
        task.hand_over(job)


@dataclass(frozen=True, eq=False)
class Failures:
    """Failures that are known before the run, in order of time. Those that fall in a stop are dropped."""

    hours: Floats
    turbine: Ints
    task: Ints
    work_hours: Floats


def work_sampler(work: Work, name: str, streams: Streams) -> Callable[[tuple[int, int]], Floats]:
    hours = work.work_hours
    if isinstance(hours, Distribution):
        rng = streams.named("work", name)
        return lambda shape: hours.quantile(rng.random(shape))
    return lambda shape: np.full(shape, hours)


def sample_failures(model: Model, streams: Streams) -> Failures:
    """The modes whose repair leaves the age as it was, and whose failures so depend on nothing else."""
    farm = model.spec.farm
    first_age = farm.age_years + model.calendar.first_year
    last_age = first_age + model.calendar.hours / HOURS_PER_YEAR
    parts: list[tuple[Floats, Ints, Ints, Floats]] = [(np.empty(0), np.empty(0, int), np.empty(0, int), np.empty(0))]
    for task, (name, mode) in enumerate(model.spec.failures.items()):
        if not mode.resets_age:
            rng = streams.named("failures", name)
            nth, turbine, ages = failure_ages(model.intensities[name], farm.turbines, first_age, last_age, rng)
            work_hours = work_sampler(mode, name, streams)((nth.max(initial=0) + 1, farm.turbines))[nth, turbine]
            hours = np.maximum(ages - first_age, 0) * HOURS_PER_YEAR
            parts.append((hours, turbine, np.full(len(ages), task), work_hours))
    columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
    order = np.argsort(columns[0])
    return Failures(*(column[order] for column in columns))


def fail(env: Environment, farm: Farm, tasks: list[Task], failures: Failures) -> ProcessGenerator:
    columns = (failures.hours, failures.turbine, failures.task, failures.work_hours)
    for when, number, task, work_hours in zip(*(column.tolist() for column in columns), strict=True):
        turbine = farm.turbines[number]
        if when < turbine.failed_until < inf:
            continue  # the repair is already planned to end later
        now = env.now
        yield env.timeout(when - now if when > now else 0)
        if not turbine.is_stopped(when):
            farm.raise_job(tasks[task], turbine, when, work_hours)


class WearingParts:
    """A mode whose repair is a replacement. Each turbine's part is a process with its own age."""

    def __init__(
        self,
        env: Environment,
        farm: Farm,
        task: Task,
        intensity: Intensity,
        ages_years: list[float],
        luck: UnitDraws,
        work_hours: UnitDraws,
    ) -> None:
        self.env, self.farm, self.task, self.intensity = env, farm, task, intensity
        self.luck, self.work_hours = luck, work_hours
        self.lives = [env.process(self._live(*part)) for part in zip(farm.turbines, ages_years, strict=True)]
        task.on_finish.append(self.renew)

    def renew(self, job: Job) -> None:
        """Fit a new part when this job is done."""
        fitted = self.env.timeout(max(job.done - self.env.now, 0))
        fitted.callbacks.append(lambda _: self.lives[job.turbine.number].interrupt())

    def _live(self, turbine: Turbine, age_years: float) -> ProcessGenerator:
        while True:
            try:
                yield from self._wear_out(turbine, age_years)
                self.farm.raise_job(self.task, turbine, self.env.now, self.work_hours.next(turbine.number))
                yield self.env.event()  # a broken part cannot fail again
            except Interrupt:
                age_years = 0.0

    def _wear_out(self, turbine: Turbine, age_years: float) -> ProcessGenerator:
        count = self.intensity.cumulative(age_years)
        while True:
            count += self.luck.next(turbine.number)
            next_age_years = max(self.intensity.age_at(count), age_years)
            yield self.env.timeout((next_age_years - age_years) * HOURS_PER_YEAR)
            if not turbine.is_stopped(self.env.now):
                return
            age_years = next_age_years


def due_years(work: Maintenance, start_month: int, life_years: int) -> Floats:
    """When in the life a task falls due. The dates are fixed, however late the last round was done."""
    if work.due is None:
        return np.arange(work.first_years, life_years - 1e-9, work.interval_years)
    firsts = (work.due.month - 1 - start_month) % 12 / 12 + np.arange(life_years)
    return firsts[firsts + (work.due.day - 1) / 366 >= work.first_years - 1e-9][:: int(work.interval_years)]


def due_hours(calendar: Calendar, work: Maintenance) -> Floats:
    hours = calendar.hours_at(due_years(work, calendar.month_of_year[0], calendar.life_years)).round(6)
    return hours[(hours >= 0) & (hours < calendar.hours)] + 24 * (work.due.day - 1 if work.due else 0)


def part_ages_years(model: Model, name: str, units: int, streams: Streams) -> list[float]:
    """How old a mode's parts are when the run starts. Before that, each was replaced as soon as it failed."""
    calendar, intensity, rng = model.calendar, model.intensities[name], streams.named("ages", name)
    renewals = [
        year
        for work in model.spec.maintenance.values()
        if name in work.renews
        for year in due_years(work, calendar.month_of_year[0], calendar.life_years).tolist()
        if year < calendar.first_year
    ]
    ages = []
    for _ in range(units):
        fitted = max(renewals, default=-model.spec.farm.age_years)
        count = intensity.cumulative(max(-fitted, 0))
        while (failed := fitted + intensity.age_at(count + rng.standard_exponential())) < calendar.first_year:
            fitted, count = failed, 0.0
        ages.append(calendar.first_year - fitted)
    return ages


def _in_season(dates: Floats, seasons: Windows | None) -> Iterator[float]:
    for date in dates.tolist():
        if (opens := seasons.find(date, 0)[0] if seasons else date) < inf:
            yield opens


def fall_due(
    env: Environment, farm: Farm, task: Task, dates: Floats, work_hours: UnitDraws, notice_hours: float
) -> ProcessGenerator:
    """Raise each round of a scheduled task, early enough for its vessel to be mobilised."""
    for date in _in_season(dates, task.seasons):
        yield env.timeout(max(date - notice_hours - env.now, 0))
        for turbine in farm.turbines:
            farm.raise_job(task, turbine, date, work_hours.next(turbine.number))


def keep_season(env: Environment, task: Task, seasons: Windows, tell: Callable[[], None]) -> ProcessGenerator:
    """Open and close a task that is done only in some months."""
    for opens, closes in zip(seasons.starts.tolist(), seasons.ends.tolist(), strict=True):
        yield env.timeout(max(opens - env.now, 0))
        task.open_until = closes
        tell()
        yield env.timeout(closes - env.now)
        tell()
