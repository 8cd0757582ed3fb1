"""Result tables: running means over replicates, and the rows' names."""

from typing import Any

import numpy as np
import pandas as pd

from climate.access import window_starts
from climate.years import month_of_year
from scenarios.scenario import Scenario
from scenarios.schema import Spec
from simulator.engine.ledger.books import COSTS, Books, Columns
from simulator.engine.ledger.downtime import CAUSES


class RunningMeans:
    """Welford's mean and standard error of every cell, in memory that does not grow with the replicates."""

    def __init__(self) -> None:
        self._count = 0
        self._names: list[str] = []

    def add(self, columns: Columns) -> None:
        values = np.array(list(columns.values()), dtype=float)
        if not self._count:
            self._names, self._mean, self._squares = (
                list(columns),
                np.zeros(values.shape),
                np.zeros(values.shape),
            )
        self._count += 1
        change = values - self._mean
        self._mean += change / self._count
        self._squares += change * (values - self._mean)

    def columns(self) -> Columns:
        """Each mean under its own name, followed by its standard error."""
        pairs = self._count * (self._count - 1) or np.nan
        columns: Columns = {}
        for name, mean, squares in zip(self._names, self._mean, self._squares, strict=True):
            columns |= {name: mean, f"{name}_std_error": np.sqrt(squares / pairs)}
        return columns


def label_tables(spec: Spec, means: Books) -> dict[str, pd.DataFrame]:
    labels: dict[str, dict[str, Any]] = {
        "years": {"year": np.arange(1, spec.lifetime_years + 1)},
        "months": {"month": np.arange(1, 13)},
        "failure_modes": {
            "name": [name for _, name in spec.work],
            "kind": ["failure" if section == "failures" else section for section, _ in spec.work],
        },
        "causes": {"cause": list(CAUSES)},
        "vessels": {"vessel": list(spec.vessels)},
        "costs": {"category": list(COSTS)},
    }
    return {name: pd.DataFrame(labels[name] | columns) for name, columns in means.items()}


def access_table(scenario: Scenario) -> pd.DataFrame:
    """By month, how often the record lets each vessel start its longest unbroken job, or else a day's work."""
    spec, rows = scenario.spec, []
    record = scenario.reference_year.record if scenario.reference_year else scenario.record
    months = month_of_year(record.times + scenario.utc_offset_hours)
    for name, vessel in spec.vessels.items():
        overhead_hours = vessel.overhead_hours(spec.farm.distance_to_port_km)
        heavy = [work.longest_hours for work in spec.work.values() if work.vessel == name and not work.interruptible]
        day_hours = min((vessel.shift or spec.technicians.shift).hours, 12)
        window_hours = max(int(np.ceil(max(heavy) + overhead_hours if heavy else day_hours)), 1)
        shares = []
        for hours in (1, window_hours):
            opens, known = window_starts(record.values, scenario.limits[name], hours)
            counts = [np.bincount(months[: len(opens)], mask, 12) for mask in (opens, known)]
            shares.append(counts[0] / np.where(counts[1] > 0, counts[1], np.nan))
        rows += [(name, month + 1, window_hours, shares[0][month], shares[1][month]) for month in range(12)]
    return pd.DataFrame(rows, columns=["vessel", "month", "window_hours", "approachability", "accessibility"])


def reference_year_table(scenario: Scenario) -> dict[str, pd.DataFrame]:
    return {"reference_year": pd.DataFrame(scenario.reference_year.scores)} if scenario.reference_year else {}


def summarise(replicates: pd.DataFrame) -> pd.DataFrame:
    """A row for each metric. The quantiles are plain ones: a tenth of the lifetimes lie below q10."""
    metrics = replicates.drop(columns="replicate")
    quantiles = {f"q{percent}": metrics.quantile(percent / 100) for percent in (10, 50, 90)}
    return pd.DataFrame({"mean": metrics.mean(), "std_error": metrics.sem(), **quantiles}).rename_axis("metric")
