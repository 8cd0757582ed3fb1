"""Whether the open jobs call for a vessel on demand, and when."""

from collections.abc import Callable, Iterable
from heapq import nsmallest
from math import inf

from scenarios.schema_vessels import Charter
from simulator.engine.farm import Farm
from simulator.engine.fleet import Fleet
from simulator.engine.jobs import SLACK_HOURS, Job
from simulator.engine.working_days import WorkingDays


class Demand:
    def __init__(self, fleet: Fleet, farm: Farm, days: WorkingDays) -> None:
        self.env, self.fleet, self.farm, self.days = fleet.env, fleet, farm, days
        self.without_slot: Callable[[], list[Job]] = list  # a tug's jobs that wait for a place at the quay

    def order_time(self, charter: Charter, ordered: int, jobs: Iterable[Job]) -> float:
        """When a further vessel has a batch of jobs to itself, or one of them has waited long enough.

        A vessel is not ordered so early that it would come before a job's parts or season.
        """
        size = (charter.jobs or 1) if charter.strategy == "batch" else 1
        covered, notice_hours = size * ordered, 24 * charter.mobilisation_days
        comes = self.env.now + notice_hours
        jobs = [job for job in jobs if job.done > comes]  # the others will have freed their vessel by then
        calls = [(self._workable(job, comes) - notice_hours, job.raised) for job in jobs]
        if size > 1 and not covered and (first := min(calls, default=None)):
            others = (job for job in self.without_slot() if job not in jobs)
            calls += [(max(job.ready - notice_hours, first[0]), job.raised) for job in others]
        calls = nsmallest(covered + size, calls)
        times = [calls[-1][0]] if len(calls) == covered + size else []
        if (
            times
            and charter.strategy == "threshold"
            and self.farm.running_share(self.env.now) >= (charter.below_availability or 0) - 1e-9
        ):
            times = []
        if charter.strategy != "fix_on_fail" and charter.max_wait_days is not None:
            times += [max(call, raised + 24 * charter.max_wait_days) for call, raised in calls[covered:]]
        if not covered:
            times += [self._workable(job, comes) - notice_hours for job in jobs if job.task.tows_back]
        return min(times, default=inf)

    def keeps(self, charter: Charter, vessels: int) -> bool:
        """Whether each of so many vessels has a job that can start before a new one could come."""
        now, needed = self.env.now, 0
        for job in self.fleet.open_jobs.values():
            needed += self._workable(job, now) <= now + 24 * charter.mobilisation_days + SLACK_HOURS
            if needed >= vessels:
                return True
        return False

    def _workable(self, job: Job, now: float) -> float:
        """The first time at which a job has its parts and its turbine, and it, its vessel and team are in season."""
        ready = max(job.ready, now, 0 if job.task.tows else job.asset.back_at)
        seasons = self.days.of(job.task)
        return seasons.find(ready, job.least_hours + self.fleet.overhead_hours)[0] if seasons else ready
