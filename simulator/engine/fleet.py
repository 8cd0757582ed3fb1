"""The vessels of one type, and the dispatcher who gives them jobs."""

from __future__ import annotations

from heapq import heappop
from math import inf
from typing import Any

from simpy import Environment, Interrupt
from simpy.events import ProcessGenerator

from climate.record import Weather
from climate.windows import TOLERANCE_HOURS
from simulator.engine.access import access_for
from simulator.engine.crews import NONE_HELD, TechnicianPool
from simulator.engine.jobs import SLACK_HOURS, Job, Task
from simulator.engine.model import Model
from simulator.engine.trips import Trip, Vessel
from simulator.engine.voyages import STEP_HOURS

MAX_VISIT_HOURS = 24.0  # round the clock, teams still come back and priorities are looked at again
_TIE_HOURS = STEP_HOURS - TOLERANCE_HOURS  # since some vessels start only on the quarter hour
_ANY_TEAM = 1_000_000


class Fleet:
    def __init__(
        self, env: Environment, model: Model, name: str, weather: Weather, pool: TechnicianPool, visits: list[float]
    ) -> None:
        self.env, self.pool, self.visits = env, pool, visits
        self.spec = spec = model.spec.vessels[name]
        self.access = access_for(model, name, weather)
        self.lies_at_farm = not self.access.transit_hours
        self.transfer_hours = spec.transfer_hours
        self.hours_per_km = 1 / spec.field_speed_kmh if model.span_km else 0.0
        self.overhead_hours = spec.overhead_hours(model.spec.distance_km(name), model.span_km)  # of a visit
        self._farm_hours = self.overhead_hours - 2 * self.access.transit_hours  # the part of that at the farm
        self.one_team = spec.seats is None
        self.seats = spec.seats or _ANY_TEAM
        self.shift = spec.shift or model.spec.technicians.shift
        self.team_day_hours = max(self.shift.hours - self.overhead_hours, 1)  # of work in a shift
        # Beyond these, a boat spends so much of its day on transfers that another had better sail.
        farm_day_hours = self.shift.hours - 2 * self.access.transit_hours
        self._usual_teams = max(farm_day_hours / 3 // (2 * spec.transfer_hours), 1) if spec.transfer_hours else inf
        self._round_the_clock = self.shift.hours == 24

        self.vessels: list[Vessel] = []  # all that have been engaged
        self.idle: list[Vessel] = []  # on hire, with room for a team
        self.tasks: list[Task] = []  # by rank
        self.queues: list[list[Any]] = []  # of those tasks
        self.on_demand = any(terms.charter.on_demand for terms in spec.terms)
        self.open_jobs: dict[int, Job] = {}  # that call for a charter on demand
        self.news = env.event()  # for the charterer

        self.shares_work = False  # with other types
        self._brings_crews = False
        self._next_start = inf
        self._no_sooner = -inf  # than this can any trip start
        self._dispatcher = env.process(self._dispatch())

    def new_vessel(self) -> Vessel:
        self.vessels.append(Vessel(len(self.vessels), self.seats))
        return self.vessels[-1]

    def serve(self, task: Task) -> None:
        self.tasks = sorted([*self.tasks, task], key=lambda served: served.rank)
        self.queues.append(task.queue)
        self._brings_crews |= not task.technicians
        self.shares_work |= len(task.fleets) > 1

    def least_hours(self, job: Job) -> float:
        """Of work in a visit. The job's own figure is for its first choice of vessel."""
        if not self.shares_work or job.task.heavy:
            return job.least_hours
        return min(job.hours_left, self.spec.min_work_hours)

    def tell_charterer(self) -> None:
        if self.news.callbacks:
            news, self.news = self.news, self.env.event()
            news.succeed()

    def review(self, now: float) -> None:
        """Wake the dispatcher earlier if some job can now start earlier."""
        if not self.idle:
            return
        if self._no_sooner < now:
            self._no_sooner = self.access.earliest(now, self._farm_hours)
        start = self._next_start
        for task in self.tasks:
            if start <= self._no_sooner:
                break
            if task.queue and (sooner := self._start_for(task, now)) < start:
                start = sooner
        if start < self._next_start:
            self._next_start = start
            if self.env.active_process is not self._dispatcher:
                self._dispatcher.interrupt()

    def urgent_need(self, now: float, until: float, asking: Fleet) -> int:
        """How many technicians this fleet could take to stopped turbines, which the asking one cannot serve."""
        tasks = [
            task
            for task in self.tasks
            if task.queue and not task.rank and asking not in task.fleets and self._start_for(task, now) < until
        ]
        if not tasks:
            return 0
        alone = self.one_team or all(task.heavy for task in tasks)
        room = len(self.idle) * (max(task.technicians for task in tasks) if alone else self.seats)
        return min(room, sum(len(task.queue) * task.technicians for task in tasks))

    def next_job(
        self, start: float, end: float, technicians: int, held: tuple[int, ...], seats: int, heavy: bool = False
    ) -> Job | None:
        """The oldest job of the first rank that fits the time and the people."""
        best = None
        start -= SLACK_HOURS
        for task in self.tasks:
            if task.queue:
                if best and task.rank > best.task.rank:
                    break
                job = task.queue[0][2]
                least_hours = self.least_hours(job) if self.shares_work else job.least_hours
                if (
                    (task.technicians <= technicians - held[task.rank] or not task.technicians)
                    and task.seats <= seats
                    and end >= start + least_hours <= task.open_until
                    and (best is None or job.raised < best.raised)
                    and (heavy or not task.heavy)
                ):
                    best = job
        return best

    def _start_for(self, task: Task, now: float) -> float:
        """The first time at which weather, shift, season and hire let a task's next job set out."""
        least_hours = self.least_hours(task.queue[0][2])
        start = self.access.earliest(now, self._farm_hours + least_hours)
        end = start + self.overhead_hours + least_hours - TOLERANCE_HOURS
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
                yield env.timeout(max(self._next_start - env.now, 0)) if self._next_start < inf else env.event()
            except Interrupt:
                continue
            now = self._next_start
            if self.shares_work and (later := self._preferred_set_out(now)) > now:
                self._next_start = later
                continue
            look_again = self._send_in_turn(()) if self.shares_work else self._send_vessels(now)
            self._next_start = self._start_of_rest(now, look_again) if self.idle else inf

    def others_set_out(self, now: float) -> float:
        """When the other types that can do our waiting jobs will have gone, if they are about to."""
        starts = (fleet._next_start for task in self.tasks if task.queue for fleet in task.fleets if fleet is not self)
        return max([now, *(start for start in starts if start < now + _TIE_HOURS)])

    def _preferred_set_out(self, now: float) -> float:
        """When a type that some job prefers can go, if that is so soon as to be a tie."""
        starts = (
            fleet._start_for(task, now)
            for task in self.tasks
            if task.queue
            for fleet in task.fleets[: task.fleets.index(self)]
        )
        return max([now, *(start for start in starts if now + TOLERANCE_HOURS < start < now + _TIE_HOURS)])

    def _send_in_turn(self, waiting: tuple[Fleet, ...]) -> float:
        """Let the types that some job prefers go first. Jobs that prefer a type which waits for us are left to it."""
        now, tasks, own = self._next_start, self.tasks, []
        for task in tasks:
            preferred = task.fleets[: task.fleets.index(self)] if task.queue else []
            if not any(fleet in waiting for fleet in preferred):
                own.append(task)
                for fleet in preferred:
                    if fleet._next_start <= now + TOLERANCE_HOURS:
                        fleet._send_in_turn((*waiting, self))
        self.tasks = own
        look_again = self._send_vessels(now)
        self.tasks = tasks
        return look_again

    def _start_of_rest(self, now: float, look_again: float) -> float:
        """When the jobs that were left behind can go."""
        first = inf
        for task in self.tasks:
            if task.queue:
                start = self._start_for(task, now)
                if start <= now:  # so it lacked people or room
                    if self not in self.pool.short_handed:
                        self.pool.short_handed.append(self)
                    start = self._start_for(task, look_again)
                first = min(first, start)
        return first

    def _send_vessels(self, now: float) -> float:
        """Returns when this day's chance ends."""
        arrive, window_ends = self.access.stay(now, inf)
        day_ends = min(window_ends, arrive + self._farm_hours + MAX_VISIT_HOURS)
        held = self.pool.held_back(self, now, day_ends + self.access.transit_hours)
        day_trips = []  # every vessel is loaded before any team is promised a second job
        for vessel in self.idle[:]:
            if not any(self.queues) or (self.pool.free <= 0 and not self._brings_crews):
                break
            leave_by = window_ends if vessel.until == inf else self.access.stay(now, vessel.until)[1]
            while vessel.seats_free and (job := self._first_job(vessel, arrive, leave_by, held)):
                heavy = job.task.heavy
                trip = Trip(vessel, job, now, arrive, leave_by if heavy or leave_by < day_ends else day_ends)
                if heavy or self.lies_at_farm:
                    if not (heavy or self.one_team):
                        trip.seats = job.task.seats
                    self._board(trip)
                    self._sail(trip, trip.plan_lone_job(self))
                else:
                    if not self.one_team and any(self.queues):
                        trip.load(self, held, self._usual_teams if len(self.idle) > 1 else inf)
                    self._board(trip)
                    day_trips.append(trip)
        for trip in day_trips:
            self._sail(trip, trip.plan_day(self))
        return max(day_ends, now + 0.25)

    def _first_job(self, vessel: Vessel, arrive: float, leave_by: float, held: tuple[int, ...]) -> Job | None:
        """Take the job that a vessel would set out for."""
        start = (
            (arrive if arrive > vessel.gangway_free else vessel.gangway_free) + self._farm_hours - self.transfer_hours
        )
        end = leave_by - self.transfer_hours * (vessel.trips_out + 1)
        job = self.next_job(start, end, self.pool.free, held, vessel.seats_free, True)
        if job is None or (job.task.heavy and vessel.trips_out):
            return None
        # With no shift's end to gather everyone, small jobs must not overtake a large one for ever.
        if self._round_the_clock and job is not self.next_job(start, end, self.pool.count, NONE_HELD, self.seats, True):
            return None
        heappop(job.task.queue)
        return job

    def _board(self, trip: Trip) -> None:
        self.pool.free -= trip.technicians
        trip.vessel.seats_free -= trip.seats
        if not trip.vessel.seats_free:
            self.idle.remove(trip.vessel)

    def _sail(self, trip: Trip, home: float) -> None:
        trip.vessel.trips_out += 1
        delay = home - self.env.now
        self.env.timeout(delay if delay > 0 else 0, trip).callbacks.append(self._come_home)
        # Another type that shares these queues may now have another job at their heads.
        for job in trip.jobs if self.shares_work else ():
            if job.task.chartered is not self:
                job.task.close(job)
            for fleet in job.task.fleets:
                if fleet is not self:
                    fleet.review(trip.depart)

    def _come_home(self, event: Any) -> None:
        trip, now = event.value, self.env.now
        vessel = trip.vessel
        for job in trip.jobs:
            task = job.task
            if job.done == inf:
                if task.chartered and task.chartered is not self:
                    task.call_if_left(job)
                task.submit(job, now)
            elif task.chartered or task.tows:
                task.close(job)
        if not vessel.seats_free and vessel.until > now:
            self.idle.append(vessel)
        vessel.seats_free += trip.seats
        vessel.trips_out -= 1
        self.pool.release(trip.technicians, now)
        self.review(now)
        if self.news.callbacks:
            self.tell_charterer()
