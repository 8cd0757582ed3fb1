"""Repairs in port. Each tow is a heavy job for the tug's dispatcher, so it waits for charter and weather like any."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from math import inf

from simpy import Environment, Event, Resource
from simpy.events import ProcessGenerator

from climate.windows import Windows
from scenarios.schema_work import AssetWork
from simulator.engine.fleet import Fleet
from simulator.engine.jobs import Asset, Job, Task


@dataclass
class Tow:
    """One job's way through the port."""

    job: Job
    tug: Fleet
    slot_at: float = inf  # when it was given a place at the quay
    away_from: float = inf  # when its turbine was disconnected
    leg: Job | None = None  # its tow to port


@dataclass
class PortCall:
    arrives: float
    jobs: list[Job]
    ends: Event  # comes once the tow back is planned, with the time of reconnection
    leaves: float = inf

    @property
    def work_hours(self) -> float:
        return sum(job.hours_left for job in self.jobs)


class Port:
    def __init__(self, env: Environment, quay_slots: int, shifts: Windows) -> None:
        self.slots, self.shifts = Resource(env, quay_slots), shifts
        self.turns: dict[Asset, Resource] = defaultdict(lambda: Resource(env))  # a turbine makes one call at a time
        self.tows: dict[int, Tow] = {}  # by job
        self.waiting: dict[Asset, list[Job]] = defaultdict(list)
        self.calls: list[PortCall] = []
        self.sea_tasks: list[Task] = []

    def without_slot(self, tug: Fleet, next_up: bool) -> list[Job]:
        """The jobs for this tug that have no slot yet. With `next_up`, only those that nothing keeps from one."""
        if next_up and self.slots.count == self.slots.capacity:
            return []
        jobs = (job for a, jobs in self.waiting.items() if not (next_up and self.turns[a].count) for job in jobs)
        return [job for job in jobs if (tow := self.tows[job.number]).tug is tug and tow.slot_at == inf]

    def work_ends(self, now: float, hours: float) -> float:
        while hours > 0 and now < inf:
            now, closes = self.shifts.find(now, 0)
            worked = min(hours, closes - now)
            now, hours = now + worked, hours - worked
        return now


class _Legs(Task):
    """Tows in one direction."""

    tows = True

    def __init__(self, tows: TowTask, work: AssetWork, tug: Fleet, back: bool) -> None:
        super().__init__(tows.env, tows.number, work.model_copy(update={"interruptible": False}), [])
        self.rank, self.stops, self.stops_for_work = 0 if back else tows.rank, False, False
        self.tows_back = back
        self.fleets, self.chartered = [tug], tug if tug.on_demand else None
        self.homecomings: dict[int, Event] = {}
        tug.serve(self)

    def close(self, job: Job) -> None:
        # In this order, so that the tow back is asked for before the charterer thinks of releasing the tug.
        self.homecomings.pop(job.number).succeed()
        super().close(job)

    def order(self, job: Job, ready: float, hours: float) -> Job:
        """Ask for a tow. Its homecoming comes when the tug is home, or when it is called off."""
        self.homecomings[job.number] = self.env.event()
        self.accept(leg := Job(job.number, self, job.asset, job.raised, ready, hours), self.env.now)
        return leg


class TowTask(Task):
    """Wait for a slot, tow in, repair, tow out."""

    def __init__(
        self, env: Environment, number: int, work: AssetWork, tug: Fleet, port: Port, distance_km: float
    ) -> None:
        super().__init__(env, number, work, [])
        self.port, self.tug, self.notice_hours = port, tug, tug.spec.notice_hours
        self.in_hours, self.out_hours = tug.spec.tow_hours(distance_km)
        self.inward, self.outward = _Legs(self, work, tug, back=False), _Legs(self, work, tug, back=True)
        self.inward.on_finish.append(self._disconnect)
        self.outward.on_finish.append(self._reconnect)
        self._calls: dict[Asset, PortCall] = {}

    def accept(self, job: Job, now: float) -> None:
        self.port.tows[job.number] = Tow(job, self.tug)
        self.port.waiting[job.asset].append(job)
        job.since = inf  # it waits for a tug only once it has a slot
        self.env.process(self._call_at_port(job))
        self.tug.tell_charterer()

    def withdraw(self, job: Job) -> bool:
        tow = self.port.tows[job.number]
        if tow.away_from < inf or (tow.leg and not self.inward.withdraw(tow.leg)):
            return False
        job.done = self.env.now
        self.port.waiting[job.asset].remove(job)
        return True

    def _call_at_port(self, job: Job) -> ProcessGenerator:
        env, port, asset = self.env, self.port, job.asset
        yield env.timeout(max(job.ready - self.notice_hours - env.now, 0))
        with port.turns[asset].request() as turn:
            yield turn
            if job not in port.waiting[asset]:
                return  # it was done on another job's call
            with port.slots.request() as slot:
                yield slot
                if job not in port.waiting[asset]:
                    return
                tow = port.tows[job.number]
                tow.slot_at, job.since, job.least_hours = env.now, max(job.ready, env.now), self.in_hours
                tow.leg = self.inward.order(job, job.since, self.in_hours)
                yield self.inward.homecomings[job.number]
                if tow.away_from == inf:
                    return  # it was called off
                repaired = self._repair(job)
                self.outward.order(job, repaired, self.out_hours)
                back = yield self._calls[asset].ends
                del self._calls[asset]
            yield env.timeout(max(back - env.now, 0))
        parked, asset.parked = asset.parked or [], None
        for waiting in parked:
            waiting.task.submit(waiting, env.now)

    def _disconnect(self, leg: Job) -> None:
        """The tow to port has been planned. Until the turbine is back, no team can go to it."""
        asset, tow = leg.asset, self.port.tows[leg.number]
        tow.away_from, tow.job.since = leg.done - self.in_hours, inf
        asset.work_stops.append((tow.away_from, inf))
        asset.parked = [job for task in self.port.sea_tasks for job in task.remove(lambda job: job.asset is asset)]

    def _repair(self, first: Job) -> float:
        """At the quay, do every job of this turbine that needs the port and has its parts. Returns when that ends."""
        now, port, asset = self.env.now, self.port, first.asset
        jobs = [job for job in port.waiting[asset] if job is first or job.ready <= now]
        for job in jobs:
            port.waiting[asset].remove(job)
            port.tows[job.number].away_from = port.tows[first.number].away_from
        call = self._calls[asset] = PortCall(now, jobs, self.env.event())
        port.calls.append(call)
        return port.work_ends(now, call.work_hours)

    def _reconnect(self, leg: Job) -> None:
        """The tow back has been planned."""
        asset, call = leg.asset, self._calls[leg.asset]
        call.leaves = self.env.now  # a trip is planned as it starts
        asset.work_stops = [(start, min(end, leg.done)) for start, end in asset.work_stops]
        for job in call.jobs:
            job.finish(leg.done)
        call.ends.succeed(leg.done)
