"""The cheapest candidates for an operation, given the months in which it starts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from climate.errors import InputError
from climate.record import Floats
from simulator.logistics.candidates import Candidate, listed
from simulator.logistics.costs import Rates, rates_of
from simulator.logistics.delays import Delay, Delays
from simulator.logistics.operations import Operation
from simulator.logistics.project import Project, operation_fault


@dataclass(frozen=True, eq=False)
class Solution:
    candidate: Candidate
    rates: Rates
    delay: Delay
    waiting_hours: Floats  # at the project's statistic, for the months in which it starts
    starts: Floats  # how often it starts in each month

    @property
    def hours(self) -> Floats:
        return self.candidate.net_hours + self.waiting_hours

    @property
    def total_cost(self) -> float:
        return float(self.starts @ self.rates.total(self.hours))


def once_in(month: int) -> Floats:
    """One start, in a month from 1 to 12."""
    return np.eye(12)[month - 1]


class Chooser:
    def __init__(self, project: Project) -> None:
        self.project, self.delays = project, Delays(project)
        self._by_floor = cache(self._sort_by_floor)

    def _sort_by_floor(self, operation: Operation) -> list[tuple[float, Candidate, Rates]]:
        """With the cost in perfect weather, which no weather can lower."""
        rated = [
            (candidate, rates_of(self.project.spec, candidate)) for candidate in self.project.candidates[operation]
        ]
        return sorted(((float(rates.total(c.net_hours)), c, rates) for c, rates in rated), key=lambda row: row[0])

    def cheapest(self, operation: Operation, starts: Floats, keep: int = 1, port: str | None = None) -> list[Solution]:
        """In order of cost, and differing in port, vessels or method. Each has its best load and equipment."""
        best: dict[object, tuple[float, Solution]] = {}
        bar = np.inf
        for floor, candidate, rates in self._by_floor(operation):
            key, least = (candidate.port, candidate.vessels, candidate.method), floor * starts.sum()
            if least >= bar:
                break
            if port not in (None, candidate.port) or (key in best and least >= best[key][0]):
                continue
            if delay := self.delays.of(candidate, np.flatnonzero(starts).tolist()):
                waiting_hours = np.where(starts > 0, delay.statistics[self.project.spec.settings.statistic], 0)
                solution = Solution(candidate, rates, delay, waiting_hours, starts)
                if key not in best or solution.total_cost < best[key][0]:
                    best[key] = (solution.total_cost, solution)
                if len(best) >= keep:
                    bar = sorted(cost for cost, _ in best.values())[keep - 1]
        return [solution for _, solution in sorted(best.values(), key=lambda row: row[0])[:keep]]

    def shared_port(self, operations: Sequence[Operation], starts: Floats) -> str:
        """The cheapest port for operations that must use the same one."""
        costs: Mapping[str, list[list[Solution]]] = {
            port: [self.cheapest(operation, starts, port=port) for operation in operations]
            for port in self.project.spec.site.port_distances_km
        }
        totals = {port: sum(found[0].total_cost for found in each) for port, each in costs.items() if all(each)}
        if not totals:
            fault = "no one port serves the retrieval, the repair and the redeployment."
            raise InputError(operation_fault(self.project.document, operations[0], fault))
        return min(totals, key=totals.__getitem__)

    def refuse_impossible(self) -> None:
        faults = []
        for operation in self.project.candidates:
            if not any(self.delays.of(candidate, ()) for _, candidate, _ in self._by_floor(operation)):
                nearest = min(self.project.candidates[operation], key=lambda c: (c.load, c.net_hours))
                fault = (
                    f"the weather record never allows it. For the quickest candidate, {listed(nearest.vessels)} "
                    f"from {nearest.port}, {self.delays.obstacle(nearest)}."
                )
                faults.append(operation_fault(self.project.document, operation, fault))
        if faults:
            raise InputError(*faults)

    def from_every_hour(self, solutions: Sequence[Solution], month: int) -> tuple[Floats, Floats]:
        """Operations done one after another, from each hour of a month in the record.

        Gives the hours of them all, and the costs with a row for each.
        """
        starts = self.delays.starts[month - 1].astype(float)
        hours, costs = np.zeros(len(starts)), []
        for solution in solutions:
            taken = solution.candidate.net_hours + self.delays.play(solution.candidate, starts + hours)[0]
            hours = hours + taken
            costs.append(solution.rates.total(taken))
        return hours, np.array(costs)
