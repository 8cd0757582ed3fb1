"""How often a site can be reached (Petersen et al., equations 5 and 6)."""

from collections.abc import Mapping

import numpy as np

from climate.record import Bools, Weather, workable


def holds_for(mask: Bools, hours: int) -> Bools:
    """For each start that leaves room for `hours`, whether the mask is true in all of them."""
    broken = np.concatenate([[0], np.cumsum(~mask)])
    return broken[hours:] == broken[: max(len(broken) - hours, 0)]


def window_starts(weather: Weather, limits: Mapping[str, float], hours: int) -> tuple[Bools, Bools]:
    """For each start hour: whether a window of this length opens, and whether all of it is known."""
    known = workable(weather, dict.fromkeys(limits, np.inf))
    return holds_for(workable(weather, limits), hours), holds_for(known, hours)
