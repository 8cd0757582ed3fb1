"""Turbines, the kinds of work on them, and single jobs."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from climate.windows import TOLERANCE_HOURS, Windows
from scenarios.schema_work import Failure, Maintenance

# Wider than that of the window search, so that a job which was found a window also fits in it.
SLACK_HOURS = 10 * TOLERANCE_HOURS

RANKS = ("stop", "derate", "run_on", "scheduled")  # the order of dispatch


class Turbine:
    __slots__ = ("failed_until", "number", "work_stops")

    def __init__(self, number: int) -> None:
        self.number = number
        self.failed_until = 0.0  # infinite until the repair's last visit is planned
        self.work_stops: list[tuple[float, float]] = []

    def is_stopped(self, now: float) -> bool:
        if now < self.failed_until:
            return True
        if not self.work_stops:
            return False
        self.work_stops = [stop for stop in self.work_stops if stop[1] > now]
        return any(start <= now for start, _ in self.work_stops)


class Task:
    """A failure mode or a scheduled task, with its jobs that wait for a team."""

    def __init__(self, number: int, work: Failure | Maintenance, min_work_hours: float) -> None:
        self.number = number
        self.rank = RANKS.index(work.effect if isinstance(work, Failure) else "scheduled")
        self.stops = self.rank == 0
        self.stops_for_work = work.shutdown and not self.stops
        self.technicians = work.technicians
        self.seats = max(work.technicians, 1)
        self.heavy = not work.interruptible
        self.min_work_hours = inf if self.heavy else min_work_hours
        self.lead_hours = 24 * work.lead_time_days if isinstance(work, Failure) else 0.0
        self.queue: list[tuple[float, int, Job]] = []  # a heap
        self.seasons: Windows | None = None
        self.open_until = inf  # the end of the season, or the past if it is closed
        self.hand_over: Callable[[Job], None]  # to whoever does the work
        self.on_finish: list[Callable[[Job], None]] = []  # called as soon as the finish is planned


class Job:
    __slots__ = ("done", "hours_left", "least_hours", "number", "raised", "ready", "since", "task", "turbine")

    def __init__(self, number: int, task: Task, turbine: Turbine, raised: float, work_hours: float) -> None:
        self.number = number
        self.task = task
        self.turbine = turbine
        self.raised = raised
        self.ready = self.since = raised + task.lead_hours  # `since`: when it last began to wait for a team
        self.hours_left = work_hours
        self.least_hours = work_hours if work_hours < task.min_work_hours else task.min_work_hours  # a visit's
        self.done = inf

    def visit(self, set_out: float, start: float, deadline: float, log: list[float]) -> float:
        """Book a team's work from `start` until the job is done or the deadline. Returns when it ends."""
        task = self.task
        if task.open_until < deadline:
            deadline = task.open_until
        end = start + self.hours_left
        finishes = end <= deadline + SLACK_HOURS
        if not finishes:
            end = deadline if deadline > start else start
        log += (self.number, self.since, self.least_hours, set_out, start, end)
        if task.stops_for_work:
            self.turbine.work_stops.append((start, end))
        self.since = end
        if finishes:
            self.done = end
            if task.stops:
                self.turbine.failed_until = end
            for listener in task.on_finish:
                listener(self)
        else:
            self.hours_left -= end - start
            if self.hours_left < self.least_hours:
                self.least_hours = self.hours_left
        return end
