"""Technicians: the pool ashore that vessels share, and those who live on a vessel."""

from __future__ import annotations

from typing import TYPE_CHECKING

from simpy import Environment
from simpy.events import ProcessGenerator

from climate.windows import Windows
from simulator.engine.jobs import RANKS

if TYPE_CHECKING:
    from simulator.engine.fleet import Fleet

NONE_HELD = (0,) * len(RANKS)


class TechnicianPool:
    def __init__(self, count: int) -> None:
        self.count = count  # on the payroll now
        self.free = count  # below 0 while some whose season has ended are still out
        self.fleets: list[Fleet] = []  # the dearest first
        self.short_handed: list[Fleet] = []

    def release(self, technicians: int, now: float) -> None:
        self.free += technicians
        if self.short_handed:
            waiting, self.short_handed = self.short_handed, []
            for fleet in waiting:
                fleet.review(now)

    def engage(self, technicians: int, now: float) -> None:
        """A negative number leave."""
        self.count += technicians
        self.release(technicians, now)

    def hire_in_seasons(self, env: Environment, count: int, seasons: Windows) -> ProcessGenerator:
        for start, end in zip(seasons.starts.tolist(), seasons.ends.tolist(), strict=True):
            yield env.timeout(max(start - env.now, 0))
            self.engage(count, env.now)
            yield env.timeout(end - env.now)
            self.engage(-count, env.now)

    def held_back(self, asking: Fleet, now: float, until: float) -> tuple[int, ...]:
        """For each rank of work, how many technicians a fleet must leave for other fleets' stopped turbines.

        All other work gives way to those. Among stopped turbines, the dearer vessel goes first.
        """
        held = for_dearer = 0
        for fleet in self.fleets:
            if fleet is asking:
                for_dearer = held
            elif fleet.idle:
                held += fleet.urgent_need(now, until, asking)
        return (for_dearer, *[held] * (len(RANKS) - 1)) if held else NONE_HELD
