"""The event log of one replicate."""

from typing import Any

import numpy as np
import pandas as pd

from climate.record import Floats
from simulator.engine.history import History
from simulator.engine.model import Model


def event_log(model: Model, history: History) -> pd.DataFrame:
    """A row for each event, in site time. Turbines, jobs and the vessels of a type count from 1."""
    jobs, visits, spec, parts = history.jobs, history.visits, model.spec, []
    names = np.array([name for _, name in spec.work], dtype=object)
    vessels = np.array([work.vessel for work in spec.work.values()], dtype=object)

    def add(event: Any, hours: Floats, **columns: Any) -> None:
        parts.append(pd.DataFrame({"hour": hours, "event": event, **columns}))

    def about(job: Any) -> dict[str, Any]:
        task = jobs.task[job]
        return {
            "turbine": jobs.turbine[job] + 1,
            "job": job + 1,
            "name": names[task],
            "vessel": vessels[task],
        }

    every = np.arange(len(jobs.task))
    add(np.where(jobs.task < len(spec.failures), "failure", "maintenance_due"), jobs.raised, **about(every))
    add("parts_ready", np.where(jobs.ready > jobs.raised, jobs.ready, np.inf), **about(every))
    add("work_start", visits.start, **about(visits.job))
    add("work_end", visits.end, **about(visits.job))
    add("job_done", jobs.done, **about(every))
    for name, fleet in history.fleets.items():
        hires, legs = fleet.hires, fleet.legs
        add("hire_start", hires.start, vessel=name, vessel_number=hires.vessel + 1)
        out, home = legs.depart < legs.arrive, legs.leave < legs.home
        add("leave_port", legs.depart[out], vessel=name, vessel_number=legs.vessel[out] + 1)
        add("reach_port", legs.home[home], vessel=name, vessel_number=legs.vessel[home] + 1)
        add("hire_end", hires.end, vessel=name, vessel_number=hires.vessel + 1)

    columns = ["hour", "event", "turbine", "job", "name", "vessel", "vessel_number"]
    log = pd.concat(parts).reindex(columns=columns)
    log = log[log["hour"] < model.calendar.hours].sort_values("hour", kind="stable", ignore_index=True)
    times = model.calendar.start + (log["hour"].to_numpy(float) * 3600).round().astype("m8[s]")
    log.insert(0, "site_time", np.datetime_as_string(times))
    return log.astype(dict.fromkeys(("turbine", "job", "vessel_number"), "Int64"))
