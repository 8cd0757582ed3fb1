"""The quay: who gets its slots, and how long work there takes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from heapq import nsmallest
from math import inf
from typing import TYPE_CHECKING

from simpy import Environment, Event

from climate.windows import TOLERANCE_HOURS, Windows
from simulator.engine.fleet import Fleet
from simulator.engine.jobs import Asset, Job, Task

if TYPE_CHECKING:
    from simulator.engine.towing import TowTask


@dataclass(eq=False)
class Tow:
    """One job's way through the port."""

    job: Job
    task: TowTask
    wanted_at: float = inf  # since when it could use a place at the quay
    slot_at: float = inf  # when it began to wait for its tug, and not for a place
    away_from: float = inf  # when its turbine was disconnected
    leg: Job | None = None  # its tow to port, while it has a place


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
        self.env, self.shifts = env, shifts
        self.free_slots = quay_slots  # for which no tug has set out
        self.holders: list[Tow] = []  # of those slots
        self.tows: dict[int, Tow] = {}  # by job
        self.waiting: dict[Asset, list[Tow]] = defaultdict(list)
        self.calls: list[PortCall] = []
        self.sea_tasks: list[Task] = []
        self.would_come: dict[Fleet, Callable[[], bool]] = {}  # by tug

    def allot(self) -> None:
        """Give the free slots to the most urgent jobs that have a tug and their parts, one at most to a turbine."""
        if not self.free_slots:
            return
        coming, now = {tug: ask() for tug, ask in self.would_come.items()}, self.env.now + TOLERANCE_HOURS

        def urgency(tow: Tow) -> tuple[float, ...]:
            task, job = tow.task, tow.job
            return not (task.in_season and coming[task.tug]), max(job.ready, now), task.rank, tow.wanted_at, job.number

        at_the_farm = (tows for asset, tows in self.waiting.items() if asset.parked is None)
        wanting = ([tow for tow in tows if tow.wanted_at < inf] for tows in at_the_farm)
        chosen = nsmallest(self.free_slots, (min(tows, key=urgency) for tows in wanting if tows), key=urgency)
        displaced, self.holders = [tow for tow in self.holders if tow not in chosen], chosen
        for tow in displaced:
            tow.task.cancel_tow(tow)
        for tow in chosen:
            if not tow.leg:
                tow.task.order_tow(tow)

    def without_slot(self, tug: Fleet) -> list[Job]:
        return [tow.job for tows in self.waiting.values() for tow in tows if tow.task.tug is tug and not tow.leg]

    def tell_charterers(self) -> None:
        for task in self.sea_tasks:
            if task.chartered:
                task.chartered.tell_charterer()

    def work_ends(self, now: float, hours: float) -> float:
        while hours > 0 and now < inf:
            now, closes = self.shifts.find(now, 0)
            worked = min(hours, closes - now)
            now, hours = now + worked, hours - worked
        return now
