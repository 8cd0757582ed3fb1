"""The days of the year on which a vessel could do each kind of work, and so is worth ordering."""

from math import inf

import numpy as np

from climate.windows import Windows
from climate.years import MONTH_OF_DAY
from simulator.engine.jobs import Task
from simulator.engine.model import Model


class WorkingDays:
    def __init__(self, model: Model, name: str) -> None:
        spec, self._calendar = model.spec, model.calendar
        vessel = spec.vessels[name]
        home = spec.vessels[vessel.mother or name]
        self._open = spec.open_days(name) & (home.charter.days_of_year if vessel.mother else True)
        self._technicians = np.full(366, inf if home.technicians else spec.technicians.count)
        for season in spec.technicians.seasonal.values():
            self._technicians += season.count * np.isin(MONTH_OF_DAY + 1, season.months)
        self._teams = {work.technicians for work in model.work if name in work.vessels}
        self._by_task: dict[Task, Windows | None] = {}

    def _for_team(self, technicians: int) -> Windows | None:
        allowed = self._open & (self._technicians >= technicians)
        return None if allowed.all() else self._calendar.days_where(allowed)

    @property
    def closings(self) -> list[float]:
        """When some team's days come to an end."""
        ends = {end for team in self._teams if (days := self._for_team(team)) for end in days.ends.tolist()}
        return sorted(ends - {inf})

    def of(self, task: Task) -> Windows | None:
        """None is every day."""
        if task not in self._by_task:
            days = self._for_team(task.technicians)
            self._by_task[task] = days & task.seasons if days and task.seasons else days or task.seasons
        return self._by_task[task]
