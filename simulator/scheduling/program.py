"""A mixed-integer linear program, put together in blocks and solved by HiGHS."""

from dataclasses import dataclass
from time import monotonic

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from climate.record import Floats, Ints

_TIME_LIMIT = 1  # of SciPy's statuses


@dataclass(frozen=True, eq=False)
class Solution:
    values: Floats | None  # None if time ran out before any was found
    gap: float | None
    timed_out: bool


class Program:
    """Minimises. Every variable is 0 or more."""

    def __init__(self) -> None:
        self._variables: list[list[Floats]] = []
        self._limits: list[list[Floats]] = []
        self._terms: list[list[Floats]] = []
        self._width = self._height = 0

    def variables(self, cost: ArrayLike, most: ArrayLike = 1.0, whole: bool = False) -> Ints:
        self._variables.append(list(np.broadcast_arrays(np.atleast_1d(cost), most, whole)))
        first, self._width = self._width, self._width + len(self._variables[-1][0])
        return np.arange(first, self._width)

    def rows(self, count: int, most: float = 0.0, least: float = -np.inf) -> Ints:
        self._limits.append([np.full(count, least), np.full(count, most)])
        self._height += count
        return np.arange(self._height - count, self._height)

    def add(self, rows: ArrayLike, variables: ArrayLike, factors: ArrayLike = 1.0) -> None:
        """Add terms to rows. The three broadcast against each other."""
        self._terms.append([array.ravel() for array in np.broadcast_arrays(rows, variables, factors)])

    def solve(self, gap: float, time_limit_seconds: float) -> Solution:
        cost, most, whole = map(np.concatenate, zip(*self._variables, strict=True))
        rows, variables, factors = map(np.concatenate, zip(*self._terms, strict=True))
        used = factors != 0
        matrix = csc_array((factors[used], (rows[used], variables[used])), shape=(self._height, self._width))
        limits = LinearConstraint(matrix, *map(np.concatenate, zip(*self._limits, strict=True)))
        # The solver's tolerances are absolute, so they must not depend on the unit of money.
        cost = cost * (1e5 / (np.abs(cost).max() or 1))
        problem, deadline = {"bounds": Bounds(0, most), "constraints": limits}, monotonic() + time_limit_seconds
        # The relaxation often has a whole solution, and takes a fifth of the time.
        relaxed = milp(cost, **problem, options={"time_limit": time_limit_seconds})
        if relaxed.success and np.abs(relaxed.x - relaxed.x.round())[whole].max() < 1e-7:
            return Solution(relaxed.x, 0.0, False)
        settings = {"mip_rel_gap": gap, "time_limit": max(deadline - monotonic(), 0)}
        result = milp(cost, integrality=whole, **problem, options=settings)
        if not result.success and result.status != _TIME_LIMIT:
            raise RuntimeError(f"the solver failed on a problem that has a solution: {result.message}")
        proven = result.x is not None and np.isfinite(result.mip_gap)
        return Solution(result.x, float(result.mip_gap) if proven else None, not result.success)
