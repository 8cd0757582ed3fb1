"""Find the best point of a study with a part of a full sweep's work, and confirm it on a fresh seed."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from climate.errors import Faults
from scenarios.study import Overrides, arguments
from simulator.studies.cases import MAX_LIFETIMES, Samples, refuse_too_many
from simulator.studies.goal import Goal
from simulator.studies.plans import Plan, cautions
from simulator.studies.racing import (
    BELOW_FLOOR,
    FINALISTS,
    LEAST_REPLICATES,
    OUT_OF_BUDGET,
    Race,
    least_lifetimes,
    race,
)
from simulator.studies.results import Results
from simulator.studies.runner import Options, Runner
from simulator.studies.sweep import Design

TABLES = ("candidates", "confirmation", "rounds")
LARGE_GRID = 100  # from here on, the default budget is a quarter of the full sweep


def _finalists(samples: Samples, goal: Goal, outcome: Race) -> list[int]:
    """The winner, and then its nearest rivals. Empty if nothing meets the floors."""
    winner = goal.best(samples, outcome.finishers)
    if winner is None:
        return []
    others = [c for c, fate in outcome.outcomes.items() if c != winner and fate != BELOW_FLOOR]
    others.sort(key=lambda c: (not goal.meets_floors(samples, c), goal.excess(samples, c, winner).mean))
    return [winner, *others[: FINALISTS - 1]]


def _verdict(samples: Samples, goal: Goal, fresh: list[int]) -> str:
    """On the fresh lifetimes of the winner, which comes first, and of its rivals."""
    winner, *rivals = fresh
    if not goal.meets_floors(samples, winner):
        return "floor_missed"
    fit = [rival for rival in rivals if goal.meets_floors(samples, rival)]
    if any(goal.excess(samples, winner, rival).clearly_positive(len(rivals)) for rival in fit):
        return "overturned"
    return "tied" if goal.rivals(samples, fresh, winner) else "confirmed"


def _optimise(design: Design, budget: int, runner: Runner) -> Results:
    samples, goal, places = Samples(runner, design.cases), design.goal, range(len(design.cases))
    settings = design.study.base.spec.monte_carlo
    replicates, fresh_seed = settings.replicates, (settings.seed + 1) % 2**63
    outcome = race(samples, goal, len(places), replicates, budget - min(FINALISTS, len(places)) * replicates)
    finalists = _finalists(samples, goal, outcome)
    winner = finalists[0] if finalists else None
    columns = pd.concat([samples.means(places), goal.columns(samples, places, winner)], axis=1)
    columns.insert(0, "outcome", [outcome.outcomes[place] for place in places])
    table, keys = design.table(columns)
    rounds = pd.DataFrame(outcome.rounds, columns=["replicates", "candidates", "lifetimes"])
    tables, verdict, best, warnings = {"candidates": table, "rounds": rounds}, "no_candidate", None, []

    if finalists:
        fresh = [samples.add(design.cases[point].with_seed(fresh_seed)) for point in finalists]
        samples.extend(dict.fromkeys(fresh, replicates), "Confirmation")
        verdict = _verdict(samples, goal, fresh)
        chosen = fresh[0] if verdict in ("confirmed", "tied") else goal.best(samples, fresh)
        row = None if chosen is None else fresh.index(chosen)
        best, means = None if row is None else finalists[row], samples.means(fresh)
        parts = [table.loc[finalists, keys].reset_index(drop=True), means, goal.columns(samples, fresh, chosen)]
        tables["confirmation"] = pd.concat(parts, axis=1).assign(point=finalists)
        warnings = cautions(means, "The best point", row)
        if row is not None and goal.doubt_of_floors(samples, fresh[row]) > -1:
            warnings.append("The best point meets a floor by less than its margin of error.")
    if cut := int((table["outcome"] == OUT_OF_BUDGET).sum()):
        warnings.append(
            f"{cut:,} candidate(s) were dropped to keep within {budget:,} lifetimes before they had clearly lost. "
            "They were the least promising then. Raise max_lifetimes to follow them further."
        )
    about = design.about("optimise", keys) | {
        "best_point": best,
        "best": None if best is None else {key: table[key][best] for key in keys},
        "search_winner": winner,
        "verdict": verdict,
        "replicates": replicates,
        "confirmation_seed": fresh_seed,
        "lifetimes": samples.lifetimes,
        "full_sweep_lifetimes": len(places) * replicates,
        "warnings": warnings,
    }
    return Results(about, tables, None if best is None else design.cases[best].make().to_dict())


def load_optimise(path: Path, overrides: Overrides) -> Plan:
    design, faults = Design.load(path, overrides), Faults()
    spec, document, base = design.study.spec, design.study.document, design.study.base
    count, settings = len(design.cases), base.spec.monte_carlo
    if spec.method == "tornado":
        faults.append(document.fault(("method",), "optimise takes a grid, a Latin hypercube or points."))
    if any(case.settings != settings for case in design.cases):
        faults.append(f"{path}: the candidates must share the keys of monte_carlo, so that they meet the same luck.")
    if settings.relative_std_error:
        fault = "optimise sets its own counts, up to `replicates`. Remove this key, or set it to null in the study."
        faults.append(base.document.fault(("monte_carlo", "relative_std_error"), fault))
    if settings.replicates < LEAST_REPLICATES:
        fault = f"found {settings.replicates}, and optimise needs at least {LEAST_REPLICATES}."
        faults.append(base.document.fault(("monte_carlo", "replicates"), fault))
    confirming, full = min(FINALISTS, count) * settings.replicates, count * settings.replicates
    least = least_lifetimes(count, settings.replicates) + confirming
    if spec.max_lifetimes and spec.max_lifetimes < least:
        faults.append(document.fault(("max_lifetimes",), f"found {spec.max_lifetimes:,}, expected at least {least:,}."))
    faults.refuse()
    refuse_too_many(least, path)
    # The allowance for a small grid is ample, so that only clear losers leave.
    default = max(full // 4, least) if count >= LARGE_GRID else 3 * full + confirming
    budget = min(spec.max_lifetimes or default, MAX_LIFETIMES)
    summary = f"an optimisation among {count:,} point(s), with at most {min(budget, full + confirming):,} lifetimes"
    return Plan(summary, design.notes, TABLES, partial(_optimise, design, budget))


def optimise(
    study: str | os.PathLike[str],
    overrides: Mapping[str, Any] | None = None,
    *,
    replicates: int | None = None,
    seed: int | None = None,
    **options: Unpack[Options],
) -> Results:
    """Find the point of least expected or tail cost. `about["best"]` names it, and `scenario` is its scenario.

    The arguments are those of `sweep`.
    """
    return load_optimise(Path(study), arguments(overrides, replicates, seed)).carry_out(**options)
