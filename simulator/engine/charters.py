"""Charter strategies: processes that put vessels on hire and take them off."""

from __future__ import annotations

from dataclasses import dataclass
from heapq import nsmallest
from math import inf

import numpy as np
from simpy.events import ProcessGenerator

from climate.windows import TOLERANCE_HOURS, Windows
from scenarios.schema_vessels import Charter
from simulator.engine.calendar import Calendar
from simulator.engine.fleet import Fleet
from simulator.engine.jobs import SLACK_HOURS, Job
from simulator.engine.trips import Vessel


@dataclass
class Hire:
    """One paid period of one vessel. It can work from `arrives` until `leaves`."""

    vessel: Vessel
    terms: int
    start: float
    arrives: float
    leaves: float = inf
    end: float = inf


class Charterer:
    def __init__(self, fleet: Fleet, calendar: Calendar) -> None:
        self.env, self.fleet = fleet.env, fleet
        self.hires: list[Hire] = []
        self._terms = fleet.spec.terms
        self._released: list[Vessel] = []
        self._ordered = 0  # vessels on demand that are coming or on hire
        self._staying = 0  # vessels at work
        for number, terms in enumerate(self._terms):
            start, end = calendar.span(terms.start_years, terms.end_years)
            if start >= end:
                continue
            if terms.charter.on_demand:
                self.env.process(self._order_on_demand(number, start, end))
            else:
                months = terms.charter.months if terms.charter.strategy == "annual" else None
                seasons = calendar.seasons(months or range(1, 13)) & Windows(np.array([start]), np.array([end]))
                for _ in range(terms.count):
                    self.env.process(self._hire_in_seasons(number, seasons))

    def close(self) -> None:
        """Log the idle time of the vessels that are still on hire when the run ends."""
        for hire in self.hires:
            if hire.vessel.busy_until < hire.end and hire.end > self.env.now:
                last = max(hire.leaves, hire.vessel.busy_until)
                hire.vessel.log_leg(last, last, last, max(hire.end, last))

    def _hire_in_seasons(self, terms: int, seasons: Windows) -> ProcessGenerator:
        """annual; and long_term and purchase, whose one season lasts as long as their terms."""
        for start, end in zip(seasons.starts.tolist(), seasons.ends.tolist(), strict=True):
            yield self.env.timeout(max(start - self.env.now, 0))
            yield from self._hire(terms, end - start, extend=False)

    def _order_on_demand(self, number: int, start: float, end: float) -> ProcessGenerator:
        """fix_on_fail and batch. A charter that is ordered before the terms change is honoured."""
        env, terms, following = self.env, self._terms[number], self._terms[number + 1 : number + 2]
        if following and not following[0].charter.on_demand:
            end -= 24 * terms.charter.mobilisation_days  # another vessel would be there first
        yield env.timeout(start)
        while env.now < end:
            wait_hours = self._order_time(terms.charter) - env.now if self._ordered < terms.count else inf
            if wait_hours <= TOLERANCE_HOURS:
                self._ordered += 1
                env.process(self._mobilise(number))
            elif wait_hours < inf:
                yield self.fleet.news | env.timeout(wait_hours)
            else:
                yield self.fleet.news

    def _order_time(self, charter: Charter) -> float:
        """When a further vessel has a batch of jobs to itself, or one of them has waited long enough.

        A vessel is not ordered so early that it would come before a job's parts or season.
        """
        jobs = self.fleet.open_jobs.values()
        size = (charter.jobs or 1) if charter.strategy == "batch" else 1
        covered = size * self._ordered
        notice_hours = 24 * charter.mobilisation_days
        comes = self.env.now + notice_hours
        calls = nsmallest(covered + size, ((self._workable(job, comes) - notice_hours, job.raised) for job in jobs))
        times = [calls[-1][0]] if len(calls) == covered + size else []
        if charter.strategy == "batch" and charter.max_wait_days is not None:
            times += [max(call, raised + 24 * charter.max_wait_days) for call, raised in calls[covered:]]
        return min(times, default=inf)

    def _workable(self, job: Job, now: float) -> float:
        """The first time at which a job has its parts and is in season."""
        ready, seasons = max(job.ready, now), job.task.seasons
        return seasons.find(ready, job.least_hours + self.fleet.overhead_hours)[0] if seasons else ready

    def _mobilise(self, terms: int) -> ProcessGenerator:
        charter = self._terms[terms].charter
        yield self.env.timeout(24 * charter.mobilisation_days)
        yield from self._hire(terms, 24 * (charter.days or 0), extend=charter.fixed_days is None)
        self._ordered -= 1
        self.fleet.tell_charterer()

    def _hire(self, terms: int, hours: float, extend: bool) -> ProcessGenerator:
        """Sail out, work for the agreed time or until the work is done, and sail home."""
        env, fleet, passage = self.env, self.fleet, self.fleet.passage_hours
        vessel = self._released.pop() if self._released else fleet.new_vessel()
        hire = Hire(vessel, terms, env.now, env.now + passage)
        self.hires.append(hire)
        vessel.busy_until = hire.start
        vessel.log_leg(hire.start, hire.arrives, hire.arrives, hire.arrives)
        working_hours = max(hours - 2 * passage, 0)
        if not extend:
            hire.leaves = hire.arrives + working_hours
            hire.end = hire.leaves + passage
        yield env.timeout(passage)

        vessel.until = hire.leaves
        fleet.idle.append(vessel)
        fleet.review()
        self._staying += 1
        yield env.timeout(working_hours)
        while vessel.teams_out or (extend and self._is_needed()):
            yield fleet.news
        self._staying -= 1

        vessel.until = env.now
        if vessel in fleet.idle:
            fleet.idle.remove(vessel)
        hire.leaves = max(env.now, vessel.busy_until)
        hire.end = hire.leaves + passage
        vessel.log_leg(hire.leaves, hire.leaves, hire.leaves, hire.end)
        yield env.timeout(passage)
        self._released.append(vessel)

    def _is_needed(self) -> bool:
        """Whether there is a workable job for each vessel that is staying."""
        now, needed = self.env.now, 0
        for job in self.fleet.open_jobs.values():
            needed += self._workable(job, now) <= now + SLACK_HOURS
            if needed >= self._staying:
                return True
        return False
