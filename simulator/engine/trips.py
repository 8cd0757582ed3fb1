"""Vessels and their trips. A trip is planned whole when it starts, on a perfect forecast."""

from __future__ import annotations

from bisect import bisect_left
from heapq import heappop, heappush
from typing import TYPE_CHECKING

from simulator.engine.crews import NONE_HELD
from simulator.engine.jobs import SLACK_HOURS, Job

if TYPE_CHECKING:
    from simulator.engine.fleet import Fleet


class Vessel:
    __slots__ = ("busy_until", "gangway_free", "legs", "number", "position_km", "seats_free", "trips_out", "until")

    def __init__(self, number: int, seats: int) -> None:
        self.number = number
        self.seats_free = seats
        self.trips_out = 0
        self.until = 0.0  # when its present hire leaves it no more time to work
        self.busy_until = 0.0
        self.gangway_free = 0.0
        self.position_km: complex | None = None  # where it last set a team down, if it lies at the farm
        self.legs: list[float] = []

    def log_leg(self, depart: float, arrive: float, leave: float, home: float) -> None:
        """Record the idle time before a trip, its way out, its work and its way home."""
        self.legs += (self.busy_until, depart, arrive, leave, home)
        self.busy_until = home


class Trip:
    """What a vessel takes out, and must bring back."""

    __slots__ = ("arrive", "depart", "jobs", "leave_by", "seats", "technicians", "vessel")

    def __init__(self, vessel: Vessel, first: Job, depart: float, arrive: float, leave_by: float) -> None:
        self.vessel, self.jobs = vessel, [first]
        self.depart, self.arrive, self.leave_by = depart, arrive, leave_by
        self.technicians, self.seats = first.task.technicians, vessel.seats_free

    def plan_lone_job(self, fleet: Fleet) -> float:
        """One team: on heavy work, or from a vessel at the farm that may have others out. Returns when it is back."""
        vessel, job, transfer = self.vessel, self.jobs[0], fleet.transfer_hours
        start = max(self.arrive, vessel.gangway_free) + transfer
        if fleet.lies_at_farm:
            if vessel.position_km is not None:
                start += abs(job.asset.position_km - vessel.position_km) * fleet.hours_per_km
            vessel.position_km = job.asset.position_km
        vessel.gangway_free = start
        end = job.visit(self.depart, start, self.leave_by - transfer * (vessel.trips_out + 1), fleet.visits)
        leave, home = fleet.access.way_home(end + transfer)
        if home > vessel.busy_until:
            vessel.log_leg(max(self.depart, vessel.busy_until), max(self.arrive, vessel.busy_until), leave, home)
        return home

    def load(self, fleet: Fleet, held: tuple[int, ...], most_teams: float) -> None:
        """Fill a day boat with teams, for as long as each has time to work between its drop and its collection."""
        transfer, hours_per_km, last = fleet.transfer_hours, fleet.hours_per_km, self.jobs[0]
        technicians, seats = fleet.pool.free - self.technicians, fleet.seats - last.task.seats
        start, end = self.arrive + transfer, self.leave_by - transfer
        while seats and len(self.jobs) < most_teams:
            if not (job := fleet.next_job(start + transfer, end - transfer, technicians, held, seats)):
                break
            step = transfer
            if hours_per_km:
                step += abs(job.asset.position_km - last.asset.position_km) * hours_per_km
                if start + step + fleet.least_hours(job) > end - step:
                    break
            task, last, start, end = job.task, job, start + step, end - step
            heappop(task.queue)
            self.jobs.append(job)
            technicians -= task.technicians
            seats -= task.seats
        self.technicians = fleet.pool.free - technicians

    def plan_day(self, fleet: Fleet) -> float:
        """Drop the teams in turn, move on those that finish, and collect them in turn. Returns when it is home."""
        transfer, hours_per_km, log, jobs = fleet.transfer_hours, fleet.hours_per_km, fleet.visits, self.jobs
        drops, vessel_free, here = [], self.arrive, jobs[0].asset.position_km
        for job in jobs:
            vessel_free += transfer
            if hours_per_km:
                vessel_free += abs(job.asset.position_km - here) * hours_per_km
                here = job.asset.position_km
            drops.append(vessel_free)
        # Collecting the teams takes as long as dropping them. Each takes the first turn that lets it finish.
        turn_hours = (vessel_free - drops[0]) / (len(jobs) - 1) if len(jobs) > 1 else transfer
        last_turn = self.leave_by - transfer
        turns = [last_turn - turn_hours * place for place in range(len(jobs) - 1, -1, -1)]
        first_turn = turns[0] + SLACK_HOURS
        teams: list[tuple[float, float, int, Job]] = []  # those that finish early
        ends = []  # when each team is ready to be collected
        for job, start in zip(jobs, drops):  # noqa: B905 (strict is slow, and this is the hottest loop)
            place = bisect_left(turns, start + job.hours_left - SLACK_HOURS)
            deadline = turns.pop(place if place < len(turns) else 0)
            end = job.visit(self.depart, start, deadline, log)
            if end < deadline:
                heappush(teams, (end, deadline, job.number, job))
            else:
                ends.append(end)

        while teams and any(fleet.queues):
            end, deadline, _, job = heappop(teams)
            there = job.asset.position_km
            set_out = vessel_free + abs(there - here) * hours_per_km if hours_per_km else vessel_free
            set_out = end if end > set_out else set_out
            start = set_out + 2 * transfer
            if start <= first_turn and (
                further := fleet.next_job(start, deadline, job.task.technicians, NONE_HELD, fleet.seats)
            ):
                start += abs(further.asset.position_km - there) * hours_per_km
                if start <= first_turn and start + fleet.least_hours(further) <= deadline + SLACK_HOURS:
                    heappop(further.task.queue)
                    jobs.append(further)
                    vessel_free, here = start, further.asset.position_km
                    end = further.visit(set_out, start, deadline, log)
                    if end < deadline:
                        heappush(teams, (end, deadline, further.number, further))
                        continue
            ends.append(end)
        for team in teams:
            ends.append(team[0])
        ends.sort()

        collects = vessel_free - turn_hours
        for end in ends:
            collects += turn_hours
            if end > collects:
                collects = end
        leave, home = fleet.access.way_home(collects + transfer)
        self.vessel.log_leg(self.depart, self.arrive, leave, home)
        return home
