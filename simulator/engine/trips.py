"""Vessels and their trips. A trip is planned whole when it starts, on a perfect forecast."""

from __future__ import annotations

from bisect import bisect_left
from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from simulator.engine.crews import NONE_HELD
from simulator.engine.jobs import SLACK_HOURS, Job

if TYPE_CHECKING:
    from simulator.engine.fleet import Fleet


class Vessel:
    __slots__ = ("busy_until", "gangway_free", "legs", "number", "seats_free", "teams_out", "until")

    def __init__(self, number: int, seats: int) -> None:
        self.number = number
        self.seats_free = seats
        self.teams_out = 0
        self.until = 0.0  # when its present hire leaves it no more time to work
        self.busy_until = 0.0
        self.gangway_free = 0.0
        self.legs: list[float] = []

    def log_leg(self, depart: float, arrive: float, leave: float, home: float) -> None:
        """Record the idle time before a trip, its way out, its work and its way home."""
        self.legs += (self.busy_until, depart, arrive, leave, home)
        self.busy_until = home


class Trip:
    """What a vessel took out, and must bring back."""

    __slots__ = ("home", "jobs", "seats", "technicians", "vessel")

    def __init__(self, vessel: Vessel, jobs: list[Job], technicians: int, seats: int) -> None:
        self.vessel, self.jobs, self.technicians, self.seats = vessel, jobs, technicians, seats
        self.home = 0.0


def plan_lone_job(fleet: Fleet, trip: Trip, now: float, home_by: float) -> None:
    """One team: on heavy work, or from a vessel that lies at the farm and may have other teams out."""
    vessel, transit, transfer = trip.vessel, fleet.transit_hours, fleet.transfer_hours
    start = vessel.gangway_free = max(now + transit, vessel.gangway_free) + transfer
    deadline = home_by - transit - transfer * (vessel.teams_out + 1)
    leave = trip.jobs[0].visit(now, start, deadline, fleet.visits) + transfer
    trip.home = leave + transit
    if trip.home > vessel.busy_until:
        depart = max(now, vessel.busy_until)
        vessel.log_leg(depart, depart + transit, leave, trip.home)


def plan_day_trip(fleet: Fleet, trip: Trip, now: float, home_by: float) -> None:
    """Drop the teams in turn, move those that finish on to further jobs, and collect them in turn."""
    transit, transfer, log = fleet.transit_hours, fleet.transfer_hours, fleet.visits
    vessel_free = now + transit
    leave_by = home_by - transit
    # One time of collection for each team. A team takes the first that lets it finish, or else the very first.
    collections = [leave_by - transfer * place for place in range(len(trip.jobs), 0, -1)]
    first_collection = collections[0] + SLACK_HOURS
    teams = []
    for job in trip.jobs:
        vessel_free += transfer
        place = bisect_left(collections, vessel_free + job.hours_left - SLACK_HOURS)
        deadline = collections.pop(place if place < len(collections) else 0)
        teams.append((job.visit(now, vessel_free, deadline, log), deadline, job.task.technicians))

    heapify(teams)
    ends = []
    while teams:
        end, deadline, technicians = heappop(teams)
        set_out = end if end > vessel_free else vessel_free
        start = set_out + 2 * transfer
        if fleet.waiting and start < deadline and start <= first_collection:
            further = fleet.next_job(start, deadline - start, technicians, NONE_HELD, fleet.seats, light=True)
            if further:
                fleet.take(further)
                trip.jobs.append(further)
                vessel_free = start
                heappush(teams, (further.visit(set_out, start, deadline, log), deadline, technicians))
                continue
        ends.append(end)

    for end in ends:
        vessel_free = (end if end > vessel_free else vessel_free) + transfer
    trip.home = vessel_free + transit
    trip.vessel.log_leg(now, now + transit, vessel_free, trip.home)
