"""Run many lifetimes of one scenario."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from climate.errors import InputError
from scenarios.scenario import Scenario, load_scenario
from simulator.engine.ledger.books import Books
from simulator.engine.model import Model, Streams, build_climate, build_model
from simulator.engine.replicate import play
from simulator.studies.events import event_log
from simulator.studies.one_year import SingleYears
from simulator.studies.parallel import check_jobs, in_order, progress_bar
from simulator.studies.replicates import Replicates
from simulator.studies.results import Results, versions
from simulator.studies.tables import RunningMeans, access_table, label_tables, reference_year_table, summarise

FEW_REPLICATES = 30
TABLES = (
    *("replicates", "years", "months", "failure_modes", "causes", "vessels", "costs", "access"),
    *("reference_year", "events"),
)


def prepare(scenario: Scenario) -> Model:
    try:
        return build_model(scenario, build_climate(scenario))
    except InputError as error:
        raise InputError(*(scenario.document.fault(("weather", "record"), f) for f in error.faults)) from None


def _counted(results: Iterable[Books], advance: Callable[[], None]) -> Iterator[Books]:
    for books in results:
        advance()
        yield books


def _warnings(replicates: pd.DataFrame, modes: pd.DataFrame) -> list[str]:
    """What a reader must know before trusting the figures."""
    warnings = []
    if len(replicates) < FEW_REPLICATES:
        warnings.append(f"With only {len(replicates)} replicate(s), the ranges and standard errors are rough.")
    for mode in modes.itertuples():
        if mode.jobs > 0 and (undone := 1 - mode.jobs_done / mode.jobs) > 0.15 and mode.jobs - mode.jobs_done >= 1:
            warnings.append(
                f"{undone:.0%} of the '{mode.name}' jobs are still open at the end. "
                "Work that has not begun costs nothing here, so the direct cost is flattered."
            )
    return warnings


def _about(scenario: Scenario, metrics: pd.DataFrame, replicates: int, warnings: list[str]) -> dict[str, Any]:
    spec = scenario.spec
    settled = {"start_date": str(scenario.start_date)}
    inputs: dict[str, Any] = spec.model_dump(mode="json", exclude_none=True) | settled
    inputs["farm"]["utc_offset_hours"] = scenario.utc_offset_hours
    return {
        "kind": "lifetime",
        "metrics": metrics.to_dict("index"),
        "name": spec.name,
        "currency": spec.currency,
        "lifetime_years": spec.lifetime_years,
        "rated_power_kw": max(scenario.power_curve.power_kw),
        "replicates": replicates,
        "seed": spec.monte_carlo.seed,
        "warnings": warnings,
        "notes": list(scenario.notes),
        "versions": versions(),
        "input_sha256": scenario.sha256,
        "inputs": inputs,
    }


def run(
    scenario: Scenario | str | os.PathLike[str],
    *,
    replicates: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    events: bool = False,
    progress: bool = False,
) -> Results:
    """Simulate lifetimes of a scenario, or of the scenario in a file.

    `replicates` and `seed` default to the scenario's. `jobs` is the number of processes, which never changes
    the result; by default every core is used for a long run. `events` keeps the first replicate's event log.
    """
    check_jobs(jobs)
    scenario = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
    scenario = scenario.with_monte_carlo(replicates, seed)
    settings = scenario.spec.monte_carlo
    means: dict[str, RunningMeans] = defaultdict(RunningMeans)
    rows = []
    one_year = SingleYears(scenario) if settings.mode == "one_year" else None
    label, total = ("Single years", one_year.count) if one_year else ("Lifetimes", settings.replicates)
    with progress_bar(label, total, progress) as advance:
        model = prepare(scenario)
        work = one_year.work(model) if one_year else Replicates(model, settings.seed)
        finished = _counted(in_order(work, range(total), jobs), advance)
        for books in one_year.lifetimes(model, finished) if one_year else finished:
            lifetime = books.pop("lifetime")
            rows.append(np.concatenate(list(lifetime.values())))
            for name, columns in books.items():
                means[name].add(columns)

    by_replicate = pd.DataFrame(np.array(rows), columns=list(lifetime)).rename_axis("replicate").reset_index()
    tables = {
        "replicates": by_replicate,
        **label_tables(scenario.spec, {name: table.columns() for name, table in means.items()}),
        "access": access_table(scenario),
        **reference_year_table(scenario),
    }
    if events:
        tables["events"] = event_log(model, play(model, Streams(settings.seed, 0))[1])
    warnings = _warnings(by_replicate, tables["failure_modes"])
    metrics = summarise(by_replicate)
    if one_year:
        one_year.correct_std_errors(metrics, *tables.values())
    return Results(_about(scenario, metrics, len(rows), warnings), tables, scenario.to_dict())
