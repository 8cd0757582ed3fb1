"""The assets of one lifetime, and every job that is raised on them."""

from collections.abc import Callable
from math import inf

from scenarios.schema_work import Failure
from simulator.engine.jobs import Asset, Job, Task
from simulator.engine.model import Model


class Farm:
    def __init__(self, model: Model) -> None:
        layout = model.layout
        self.assets = [Asset(number, complex(asset.x_km, asset.y_km)) for number, asset in enumerate(layout.assets)]
        self.turbines = self.assets[: layout.turbines]
        self.jobs: list[Job] = []
        self.on_stop: list[Callable[[], None]] = []
        can_stop = {
            number
            for work, (numbers, _) in zip(model.work, model.exposures, strict=True)
            if work.shuts_down or (isinstance(work, Failure) and work.effect == "stop")
            for number in numbers.tolist()
        }
        for turbine in self.turbines:
            turbine.upstream = [self.assets[n] for n in layout.path_to_shore(turbine.number) if n in can_stop]

    def raise_job(
        self, task: Task, asset: Asset, now: float, due: float, work_hours: float, ready: float = -inf
    ) -> Job:
        """`due` is `now`, or later for work that is known ahead. With `ready`, its parts are already on their way."""
        if ready == -inf:
            ready = due + task.lead_hours
            if task.store:
                ready = max(ready, task.store.claim(now, due))
        job = Job(len(self.jobs), task, asset, due, ready, work_hours)
        self.jobs.append(job)
        if task.stops:
            asset.failed_until = inf
            for listener in self.on_stop:
                listener()
        task.accept(job, now)
        return job

    def running_share(self, now: float) -> float:
        return 1 - sum(turbine.is_stopped(now) for turbine in self.turbines) / len(self.turbines)
