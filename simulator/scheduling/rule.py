"""The lifetime engine's `opportunistic` rule, as a planner of days."""

from collections.abc import Sequence

import numpy as np

from climate.record import runs
from simulator.engine.opportunity import Opportunities, daily_visits
from simulator.scheduling.options import fitting_starts
from simulator.scheduling.problem import Conditions, Plan, Task, Visit
from simulator.scheduling.schema import CaseSpec


class _Dispatcher:
    def __init__(self, tasks: Sequence[Task], forecast: Conditions, spec: CaseSpec) -> None:
        self.tasks, self.forecast, self.spec = tasks, forecast, spec
        self.revenue = forecast.power_mw * forecast.price_per_mwh
        self.opportunities = [self._opportunities(task) for task in tasks]
        # A task that fits no window must not hurry the others.
        possible = [n for n, days in enumerate(self.opportunities) if np.isfinite(days.daily_loss).any()]
        self.waiting = sorted(possible, key=lambda number: tasks[number].fails_at)
        self.crews_busy = np.zeros(forecast.hours, dtype=int)
        self.visits: list[Visit] = []

    def _opportunities(self, task: Task) -> Opportunities:
        opens, closes = (edges.astype(float) for edges in runs(self.forecast.workable[task.turbine]))
        hours = float(task.hours)
        return Opportunities(daily_visits(opens, closes, self.revenue[task.turbine], hours, hours)[0])

    def _last_day(self, task: Task) -> int:
        """The last on which work can start before the failure, and within the horizon."""
        return min((task.fails_at - 1 - int(self.spec.daylight.start_hour)) // 24, self.forecast.days - 1)

    def _best_start(self, task: Task, day: int) -> int | None:
        """The hour with a free crew that loses least. If it can, it comes before the failure."""
        span = slice(24 * day, 24 * day + 24)
        free = self.forecast.workable[task.turbine, span] & (self.crews_busy[span] < self.spec.crews.count)
        starts = (24 * day + np.flatnonzero(fitting_starts(free, task.hours))).tolist()
        in_time = [start for start in starts if start < task.fails_at]
        if not in_time:
            return starts[0] if starts else None
        return min(in_time, key=lambda start: self.revenue[task.turbine, start : start + task.hours].sum())

    def _wanted(self, place: int, day: int, booked: bool) -> bool:
        """Whether a waiting task should go today, for its own deadline or to leave room before a later one."""
        crews, tasks = self.spec.crews, [self.tasks[number] for number in self.waiting]
        worked = int(self.crews_busy[24 * day : 24 * day + 24].sum())
        overtime = max(worked + tasks[place].hours - crews.pooled_hours, 0) - max(worked - crews.pooled_hours, 0)
        saving = self.spec.costs.vessel_day - crews.overtime_hourly_cost * overtime
        ask, due_hours = self.opportunities[self.waiting[place]].work_today, np.cumsum([task.hours for task in tasks])
        return any(
            ask(day, self._last_day(task) - day, hours, crews.pooled_hours, saving, booked or worked > 0)
            for task, hours in zip(tasks[place:], due_hours[place:], strict=True)
        )

    def _send_one(self, day: int, booked: bool) -> bool:
        for place, number in enumerate(self.waiting):
            task = self.tasks[number]
            start = self._best_start(task, day)
            if start is not None and (start >= task.fails_at or self._wanted(place, day, booked)):
                self.visits.append(Visit(number, start, start + task.hours))
                self.crews_busy[start : start + task.hours] += 1
                del self.waiting[place]
                return True
        return False

    def fill(self, day: int, booked: bool) -> None:
        while self._send_one(day, booked):
            pass


def follow_rule(tasks: Sequence[Task], forecast: Conditions, spec: CaseSpec, booked: bool, days: int) -> Plan:
    """Apply the rule to each of some days in turn. Stopped turbines go first, at the first hour with a crew."""
    dispatcher = _Dispatcher(tasks, forecast, spec)
    for day in range(min(days, forecast.days)):
        dispatcher.fill(day, booked and not day)
    return Plan(dispatcher.visits)
