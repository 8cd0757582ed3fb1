"""Charter strategies: processes that put vessels on hire and take them off."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from heapq import nsmallest
from math import inf

import numpy as np
from simpy.events import ProcessGenerator

from climate.windows import TOLERANCE_HOURS, Windows
from scenarios.schema_vessels import Charter
from simulator.engine.access import Passage, port_call_times
from simulator.engine.farm import Farm
from simulator.engine.fleet import Fleet
from simulator.engine.jobs import SLACK_HOURS, Job, Task
from simulator.engine.model import Model
from simulator.engine.trips import Vessel
from simulator.engine.working_days import WorkingDays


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
    def __init__(self, model: Model, name: str, fleet: Fleet, farm: Farm) -> None:
        self.env, self.fleet, self.farm, calendar = fleet.env, fleet, farm, model.calendar
        self._passages = (fleet.access.out, fleet.access.home) if fleet.lies_at_farm else (Passage(0), Passage(0))
        self.hires: list[Hire] = []
        self._terms = fleet.spec.terms
        self._released: list[Vessel] = []
        self._ordered = 0  # vessels on demand that are coming or on hire
        self._staying = 0  # vessels at work
        self._days = WorkingDays(model, name)
        self.without_slot: Callable[[], list[Job]] = list  # a tug's jobs that wait for a place at the quay
        self._spans = [np.empty((2, 0))]  # in which a vessel is on hire, or can be ordered
        for number, terms in enumerate(self._terms):
            start, end = calendar.span(terms.start_years, terms.end_years)
            if start >= end:
                continue
            if terms.charter.strategy == "threshold":
                farm.on_stop.append(fleet.tell_charterer)
            if terms.charter.on_demand:
                self.env.process(self._order_on_demand(number, start, end))
                self._spans.append(np.array([[start], [end]]))
            else:
                seasons = calendar.days_where(terms.charter.days_of_year) & Windows(np.array([start]), np.array([end]))
                self._spans.append(np.array([seasons.starts, seasons.ends]))
                for _ in range(terms.count):
                    self.env.process(self._hire_in_seasons(number, seasons))
        if fleet.on_demand:
            self.env.process(self._review_at(self._days.closings))
        if (away := model.spec.port_calls(name)) and not fleet.spec.mother:
            self.env.process(self._call_at_port(port_call_times(calendar, away[0]).tolist(), away[1]))

    def seasons_for(self, task: Task) -> Windows:
        """When a vessel is to be had, and it, the work and its team are in season."""
        hired, days = Windows.covering(*np.hstack(self._spans)), self._days.of(task)
        return hired & days if days else hired

    def close(self) -> None:
        """Log the idle time of the vessels that are still on hire when the run ends."""
        for hire in self.hires:
            if hire.end == inf and hire.vessel.busy_until < inf:
                hire.vessel.log_leg(inf, inf, inf, inf)

    def _review_at(self, times: list[float]) -> ProcessGenerator:
        for time in times:
            yield self.env.timeout(max(time - self.env.now, 0))
            self.fleet.tell_charterer()

    def _call_at_port(self, times: list[float], hours: float) -> ProcessGenerator:
        """The dispatcher keeps these hours free. A vessel whose hire could end before it is back stays out."""
        passage = self._passages[0].hours
        for start in times:
            yield self.env.timeout(max(start - self.env.now, 0))
            for vessel in self.fleet.vessels:
                if vessel.until >= start + hours and (leaves := max(start, vessel.busy_until)) < start + SLACK_HOURS:
                    vessel.log_leg(leaves, leaves, leaves, leaves + passage)
                    back = leaves + hours
                    vessel.log_leg(back - passage, back, back, back)

    def _hire_in_seasons(self, terms: int, seasons: Windows) -> ProcessGenerator:
        """annual; and long_term and purchase, whose one season lasts as long as their terms."""
        for start, end in zip(seasons.starts.tolist(), seasons.ends.tolist(), strict=True):
            yield self.env.timeout(max(start - self.env.now, 0))
            yield from self._hire(terms, end - start, extend=False)

    def _order_on_demand(self, number: int, start: float, end: float) -> ProcessGenerator:
        """fix_on_fail, batch and threshold. A charter that is ordered before the terms change is honoured."""
        env, terms, following = self.env, self._terms[number], self._terms[number + 1 : number + 2]
        if following and not following[0].charter.on_demand:
            end -= 24 * terms.charter.mobilisation_days  # another vessel would be there first
        yield env.timeout(start)
        while env.now < end:
            if self.fleet.shares_work:
                yield env.timeout(0)  # another type may be setting out for the job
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
        calls = [(self._workable(job, comes) - notice_hours, job.raised) for job in jobs]
        if size > 1 and not covered and (first := min(calls, default=None)):
            calls += [(max(job.ready - notice_hours, first[0]), job.raised) for job in self.without_slot()]
        calls = nsmallest(covered + size, calls)
        times = [calls[-1][0]] if len(calls) == covered + size else []
        if (
            times
            and charter.strategy == "threshold"
            and self.farm.running_share(self.env.now) >= (charter.below_availability or 0) - 1e-9
        ):
            times = []
        if charter.strategy != "fix_on_fail" and charter.max_wait_days is not None:
            times += [max(call, raised + 24 * charter.max_wait_days) for call, raised in calls[covered:]]
        if not covered:
            times += [self._workable(job, comes) - notice_hours for job in jobs if job.task.tows_back]
        return min(times, default=inf)

    def _workable(self, job: Job, now: float) -> float:
        """The first time at which a job has its parts and its turbine, and it, its vessel and team are in season."""
        ready = max(job.ready, now, 0 if job.task.tows else job.asset.back_at)
        seasons = self._days.of(job.task)
        return seasons.find(ready, job.least_hours + self.fleet.overhead_hours)[0] if seasons else ready

    def _mobilise(self, terms: int) -> ProcessGenerator:
        charter = self._terms[terms].charter
        yield self.env.timeout(24 * charter.mobilisation_days)
        yield from self._hire(terms, 24 * (charter.days or 0), extend=charter.fixed_days is None)
        self._ordered -= 1
        self.fleet.tell_charterer()

    def _hire(self, terms: int, hours: float, extend: bool) -> ProcessGenerator:
        """Sail out, work for the agreed time or until the work is done, and sail home."""
        env, fleet, (out, home) = self.env, self.fleet, self._passages
        vessel = self._released.pop() if self._released else fleet.new_vessel()
        depart, arrives = out.sail(env.now)
        hire = Hire(vessel, terms, env.now, arrives)
        self.hires.append(hire)
        vessel.busy_until, vessel.position_km = hire.start, None
        vessel.log_leg(depart, arrives, arrives, arrives)
        term_ends = max(hire.start + hours - home.hours, arrives)
        hire.leaves = inf if extend else term_ends
        yield env.timeout(arrives - env.now)

        crew = fleet.spec.technicians.count if fleet.spec.technicians else 0
        vessel.until = hire.leaves
        fleet.idle.append(vessel)
        fleet.pool.engage(crew, env.now)
        fleet.review(env.now)
        self._staying += 1
        yield env.timeout(max(term_ends - env.now, 0))
        while vessel.trips_out or (extend and self._is_needed(self._terms[terms].charter)):
            yield fleet.news
        self._staying -= 1

        fleet.pool.engage(-crew, env.now)
        vessel.until = env.now
        if vessel in fleet.idle:
            fleet.idle.remove(vessel)
        hire.leaves = env.now
        depart, hire.end = home.sail(max(env.now, vessel.busy_until))
        vessel.log_leg(depart, depart, depart, hire.end)
        yield env.timeout(hire.end - env.now)
        self._released.append(vessel)

    def _is_needed(self, charter: Charter) -> bool:
        """Whether each vessel that is staying has a job that can start before a new one could come."""
        now, needed = self.env.now, 0
        for job in self.fleet.open_jobs.values():
            needed += self._workable(job, now) <= now + 24 * charter.mobilisation_days + SLACK_HOURS
            if needed >= self._staying:
                return True
        return False
