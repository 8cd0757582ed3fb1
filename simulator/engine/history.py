"""What happened in one lifetime, as flat arrays. Times are hours on the run's clock."""

from dataclasses import dataclass
from typing import NamedTuple

from climate.record import Floats, Ints
from climate.windows import Windows


class Jobs(NamedTuple):
    task: Ints  # failure modes first, then scheduled tasks
    turbine: Ints
    raised: Floats
    ready: Floats  # when its parts were at hand
    since: Floats  # the end of its last visit, or else `ready`
    least_hours: Floats  # of work in a visit after that
    done: Floats  # infinite, or past the end, for a job that is still open


class Visits(NamedTuple):
    job: Ints
    since: Floats  # when the job began to wait for this visit
    least_hours: Floats  # of work, for which it needed a window
    set_out: Floats
    start: Floats
    end: Floats


class Legs(NamedTuple):
    """Each row runs from the end of the vessel's last row, so that together they fill its hire."""

    vessel: Ints
    idle_from: Floats
    depart: Floats
    arrive: Floats
    leave: Floats
    home: Floats


class Hires(NamedTuple):
    vessel: Ints
    terms: Ints  # which of the vessel type's successive terms
    start: Floats
    arrives: Floats
    leaves: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class FleetHistory:
    hires: Hires
    legs: Legs
    calm: Windows
    shifts: Windows
    overhead_hours: float


@dataclass(frozen=True, eq=False)
class History:
    jobs: Jobs
    visits: Visits
    fleets: dict[str, FleetHistory]
