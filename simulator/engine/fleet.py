"""The vessels of one type, and the dispatcher who gives them jobs."""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush
from math import inf
from typing import cast

from simpy import Environment, Event, Interrupt
from simpy.events import ProcessGenerator

from climate.record import Weather
from climate.windows import TOLERANCE_HOURS, Windows
from simulator.engine.crews import NONE_HELD, TechnicianPool
from simulator.engine.jobs import SLACK_HOURS, Job, Task
from simulator.engine.model import Model
from simulator.engine.trips import Trip, Vessel, plan_day_trip, plan_lone_job

MAX_VISIT_HOURS = 24.0  # round the clock, teams still come back and priorities are looked at again
_ANY_TEAM = 1_000_000


class Fleet:
    def __init__(
        self,
        env: Environment,
        model: Model,
        name: str,
        weather: Weather,
        pool: TechnicianPool,
        visits: list[float],
    ) -> None:
        self.env, self.pool, self.visits = env, pool, visits
        self.spec = spec = model.spec.vessels[name]
        distance_km, shift = model.spec.farm.distance_to_port_km, spec.shift or model.spec.technicians.shift
        self.passage_hours = spec.passage_hours(distance_km) if spec.stays_on_site else 0.0  # each charter
        self.transit_hours = 0.0 if spec.stays_on_site else spec.passage_hours(distance_km)  # each trip
        self.transfer_hours = spec.transfer_hours
        self.overhead_hours = spec.overhead_hours(distance_km)
        self.one_team = spec.seats is None
        self.seats = spec.seats or _ANY_TEAM
        self.round_the_clock = shift.hours == 24

        self.calm = Windows.calm(weather, model.limits[name], open_ended=True)
        self.shifts = model.calendar.shifts(shift)
        self.windows = self.calm & self.shifts

        self.vessels: list[Vessel] = []  # all that have been engaged
        self.idle: list[Vessel] = []  # on hire, with room for a team
        self.tasks: list[Task] = []  # by rank
        self.waiting = 0  # jobs in the tasks' queues
        self.on_demand = any(terms.charter.on_demand for terms in spec.terms)
        self.open_jobs: dict[int, Job] = {}  # kept only for charters on demand
        self.news = env.event()  # for those charters

        self._next_start = inf
        self._dispatcher = env.process(self._dispatch())

    def new_vessel(self) -> Vessel:
        self.vessels.append(Vessel(len(self.vessels), self.seats))
        return self.vessels[-1]

    def serve(self, task: Task) -> None:
        self.tasks = sorted([*self.tasks, task], key=lambda served: served.rank)
        task.hand_over = self._accept

    def tell_charterer(self) -> None:
        if self.news.callbacks:
            news, self.news = self.news, self.env.event()
            news.succeed()

    def refresh(self) -> None:
        """The vessels on hire, or the tasks in season, have changed."""
        self.review()
        self.tell_charterer()

    def review(self) -> None:
        """Wake the dispatcher earlier if some job can now start earlier."""
        if self.idle and self.waiting:
            now = self.env.now
            start = min(self._start_for(task, now) for task in self.tasks if task.queue)
            if start < self._next_start:
                self._next_start = start
                self._dispatcher.interrupt()

    def urgent_need(self, now: float, until: float) -> int:
        """How many technicians this fleet could take to stopped turbines before a time."""
        tasks = [task for task in self.tasks if task.stops and task.queue and self._start_for(task, now) < until]
        if not tasks:
            return 0
        alone = self.one_team or all(task.heavy for task in tasks)
        room = len(self.idle) * (max(task.technicians for task in tasks) if alone else self.seats)
        return min(room, sum(len(task.queue) * task.technicians for task in tasks))

    def next_job(
        self, start: float, hours: float, technicians: int, held: tuple[int, ...], seats: int, light: bool
    ) -> Job | None:
        """The oldest job of the first rank that fits the hours and the people. `light` rules out heavy work."""
        best = None
        hours += SLACK_HOURS
        for task in self.tasks:
            if task.queue:
                if best and task.rank > best.task.rank:
                    break
                job = task.queue[0][2]
                if (
                    job.least_hours <= hours
                    and (task.technicians <= technicians - held[task.rank] or not task.technicians)
                    and task.seats <= seats
                    and (best is None or job.raised < best.raised)
                    and start + job.least_hours <= task.open_until + SLACK_HOURS
                    and not (light and task.heavy)
                ):
                    best = job
        return best

    def take(self, job: Job) -> None:
        heappop(job.task.queue)
        self.waiting -= 1

    def _accept(self, job: Job) -> None:
        if self.on_demand:
            self.open_jobs[job.number] = job
            self.tell_charterer()
        delay = job.ready - self.env.now
        if delay > TOLERANCE_HOURS:
            self.env.timeout(delay).callbacks.append(lambda _: self._submit(job))
        else:
            self._submit(job)

    def _submit(self, job: Job) -> None:
        self._queue(job)
        if job.task.queue[0][2] is job:
            self.review()

    def _queue(self, job: Job) -> None:
        # Heavy jobs go shortest first, so that one which fits no window holds up no other.
        task = job.task
        heappush(task.queue, (job.hours_left if task.heavy else 0.0, job.number, job))
        self.waiting += 1

    def _start_for(self, task: Task, now: float) -> float:
        """The first time at which weather, shift, season and hire let a task's next job set out."""
        hours = self.overhead_hours + task.queue[0][2].least_hours
        start = self.windows.find(now, hours)[0]
        end = start + hours - TOLERANCE_HOURS
        if end <= task.open_until:
            for vessel in self.idle:
                if end <= vessel.until:
                    return start
        return inf

    def _dispatch(self) -> ProcessGenerator:
        """Sleep until a job can set out, send the vessels that have work, and sleep again."""
        env = self.env
        while True:
            try:
                yield (env.timeout(max(self._next_start - env.now, 0)) if self._next_start < inf else env.event())
            except Interrupt:
                continue
            now = self._next_start
            opens, closes = self.windows.find(now, 0)
            day_ends = min(closes, now + self.overhead_hours + MAX_VISIT_HOURS)
            if opens <= now:
                self._send_vessels(now, closes, day_ends)
            self._next_start = self._start_of_rest(now, day_ends)

    def _start_of_rest(self, now: float, day_ends: float) -> float:
        """When to look again at the jobs that were left behind."""
        first = inf
        for task in self.tasks if self.idle and self.waiting else ():
            if task.queue:
                start = self._start_for(task, now)
                if start <= now:  # so only people were lacking
                    if self not in self.pool.short_handed:
                        self.pool.short_handed.append(self)
                    start = self._start_for(task, day_ends)
                first = min(first, start)
        return first

    def _send_vessels(self, now: float, closes: float, day_ends: float) -> None:
        held = self.pool.held_back(self, now, day_ends)
        # Every vessel is loaded before any team is promised a second job.
        day_trips = []
        for vessel in self.idle[:]:
            home_by = min(closes, vessel.until)
            while self.waiting and vessel.seats_free and (job := self._first_job(vessel, now, home_by, held)):
                if job.task.heavy:
                    self._sail(self._board(vessel, [job], vessel.seats_free), now, home_by, plan_lone_job)
                elif self.transit_hours:
                    day_trips.append(self._load(vessel, job, now, min(day_ends, home_by), held))
                else:
                    seats = self.seats if self.one_team else job.task.seats
                    self._sail(self._board(vessel, [job], seats), now, min(day_ends, home_by), plan_lone_job)
            if not self.waiting or not (self.pool.free or self._has_own_crews):
                break
        for trip in day_trips:
            self._sail(trip, now, min(day_ends, trip.vessel.until), plan_day_trip)

    @property
    def _has_own_crews(self) -> bool:
        return any(not task.technicians for task in self.tasks)

    def _first_job(self, vessel: Vessel, now: float, home_by: float, held: tuple[int, ...]) -> Job | None:
        """Take the job that a vessel would set out for."""
        start = max(now + self.transit_hours, vessel.gangway_free) + self.transfer_hours
        hours = home_by - start - self.transit_hours - self.transfer_hours * (vessel.teams_out + 1)
        job = self.next_job(start, hours, self.pool.free, held, vessel.seats_free, light=False)
        if job is None or (job.task.heavy and vessel.teams_out):
            return None
        # With no shift's end to gather everyone, small jobs must not overtake a large one for ever.
        if self.round_the_clock and job is not self.next_job(start, hours, _ANY_TEAM, NONE_HELD, self.seats, False):
            return None
        self.take(job)
        return job

    def _load(self, vessel: Vessel, first: Job, now: float, home_by: float, held: tuple[int, ...]) -> Trip:
        """Fill a day boat with teams, for as long as each has time to work between its drop and collection."""
        jobs, transfer = [first], self.transfer_hours
        technicians, seats = self.pool.free - first.task.technicians, self.seats - first.task.seats
        start, hours = now + self.transit_hours + transfer, home_by - now - self.overhead_hours
        while self.waiting and seats and not self.one_team:
            start += transfer
            hours -= 2 * transfer
            if not (job := self.next_job(start, hours, technicians, held, seats, light=True)):
                break
            self.take(job)
            jobs.append(job)
            technicians -= job.task.technicians
            seats -= job.task.seats
        return self._board(vessel, jobs, self.seats)

    def _board(self, vessel: Vessel, jobs: list[Job], seats: int) -> Trip:
        trip = Trip(vessel, jobs, sum([job.task.technicians for job in jobs]), seats)
        self.pool.free -= trip.technicians
        vessel.seats_free -= seats
        if not vessel.seats_free:
            self.idle.remove(vessel)
        return trip

    def _sail(self, trip: Trip, now: float, home_by: float, plan: Planner) -> None:
        plan(self, trip, now, home_by)
        trip.vessel.teams_out += 1
        self.env.timeout(max(trip.home - self.env.now, 0), trip).callbacks.append(self._come_home)

    def _come_home(self, event: Event) -> None:
        trip = cast(Trip, event.value)
        vessel = trip.vessel
        if not vessel.seats_free and vessel.until > self.env.now:
            self.idle.append(vessel)
        vessel.seats_free += trip.seats
        vessel.teams_out -= 1
        for job in trip.jobs:
            if job.done == inf:
                self._queue(job)
            elif self.on_demand:
                del self.open_jobs[job.number]
        self.pool.release(trip.technicians)
        self.refresh()


Planner = Callable[[Fleet, Trip, float, float], None]
