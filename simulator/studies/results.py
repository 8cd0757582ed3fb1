"""The results of a run, and their folder."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from climate.errors import InputError
from climate.files.text import decode, read_bytes
from climate.reading import naming
from scenarios.document import FORMAT
from simulator.studies.csv_files import column_types, read_csv, write_csv
from simulator.studies.folder import SUMMARY, Staging, finish_interrupted, replacing_results
from simulator.studies.tables import summarise

SCENARIO = "resolved_scenario.yaml"
_TABLES = (
    *("replicates", "years", "months", "failure_modes", "causes", "vessels", "costs", "access"),
    *("reference_year", "events"),
)
RESULT_NAMES = (SUMMARY, SCENARIO, "report.pdf", "figures", *(f"{name}.csv" for name in _TABLES))


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """What `run` and `load_results` return."""

    about: dict[str, Any]
    """The name, currency, seed, warnings, notes, versions and inputs, as in summary.json."""
    tables: dict[str, pd.DataFrame]
    """By the name of their CSV file."""
    scenario: dict[str, Any]
    """The resolved scenario."""

    def __repr__(self) -> str:
        return f"<Results of {len(self.replicates)} replicates of {self.about['name']!r}>"

    @property
    def replicates(self) -> pd.DataFrame:
        """A row for each replicate, and a column for each metric."""
        return self.tables["replicates"]

    @property
    def metrics(self) -> pd.DataFrame:
        """A row for each metric, with its mean, std_error, q10, q50 and q90."""
        return summarise(self.replicates)

    def save(self, folder: str | os.PathLike[str], *, report: bool = True) -> None:
        """Write the result folder. Earlier results in it are replaced only once these are complete."""
        with replacing_results(Path(folder), RESULT_NAMES) as staging:
            write_results(self, staging, report)


def _sha256(text: str) -> str:
    """Of the text, so that a change of encoding or line ends on the way does no harm."""
    return hashlib.sha256(text.encode()).hexdigest()


def _read_text(path: Path) -> str:
    with naming(path):
        return decode(read_bytes(path))[0]


def write_results(results: Results, staging: Staging, report: bool) -> None:
    for name, table in results.tables.items():
        write_csv(table, staging.path / f"{name}.csv")
    resolved = yaml.safe_dump(results.scenario, allow_unicode=True, sort_keys=False, default_flow_style=None)
    (staging.path / SCENARIO).write_text(resolved, encoding="utf-8")
    checked = {name: _sha256(_read_text(staging.path / name)) for name in staging.files}
    metrics = results.metrics
    if report:
        from reports.lifetime import write_lifetime_report

        write_lifetime_report(results.about, metrics, results.tables, staging.path)
    summary = {
        "format": FORMAT,
        "metrics": metrics.astype(object).where(metrics.notna(), None).to_dict("index"),
        **results.about,
        "column_types": {name: column_types(table) for name, table in results.tables.items()},
        "files": dict.fromkeys(staging.files) | checked,
    }
    (staging.path / SUMMARY).write_text(json.dumps(summary, indent=1, allow_nan=False) + "\n")
    staging.commit()


def load_results(folder: str | os.PathLike[str]) -> Results:
    """Read a result folder back. It needs none of the run's input files."""
    folder = Path(folder)
    finish_interrupted(folder)
    if not (folder / SUMMARY).is_file():
        raise InputError(f"{folder}: this is not a result folder, since it has no {SUMMARY}.")
    text = _read_text(folder / SUMMARY)
    try:
        about = json.loads(text)
        if (found := about.pop("format")) != FORMAT:
            raise InputError(f"{folder / SUMMARY}: found format {found!r}, and this version reads {FORMAT}.")
        types, hashes, _ = about.pop("column_types"), about.pop("files"), about.pop("metrics")
        hashes = {name: hashes[name] for name in (SCENARIO, *(f"{t}.csv" for t in _TABLES if t in types))}
        if absent := {"name", "currency", "inputs", "versions", "replicates"} - set(about):
            raise KeyError(*absent)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{folder / SUMMARY}: this is not the summary of a run, or is damaged ({error}).") from None

    contents = {name: _read_text(folder / name) for name in hashes}
    if changed := [name for name, text in contents.items() if _sha256(text) != hashes[name]]:
        raise InputError(*(f"{folder / name}: changed since the run. Restore it, or run again." for name in changed))
    tables = {name: read_csv(contents[f"{name}.csv"], types[name]) for name in _TABLES if name in types}
    return Results(about, tables, yaml.safe_load(contents[SCENARIO]))
