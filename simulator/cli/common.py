"""Flags and output that commands share."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from scenarios.scenario import Scenario

ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario in YAML.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Replace or add a dotted key's whole value. May repeat."),
]
Replicates = Annotated[int | None, typer.Option(help="Lifetimes to simulate. Default: the scenario's.")]
Seed = Annotated[int | None, typer.Option(help="Of the random numbers. Default: the scenario's.")]
Jobs = Annotated[int | None, typer.Option(help="Processes to use. Default: every core, for a long run.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write the tables only.")]


def open_scenario(
    path: Path, settings: list[str] | None, replicates: int | None = None, seed: int | None = None
) -> Scenario:
    from scenarios.document import parse_settings, read_document
    from scenarios.scenario import from_document

    document = read_document(path).with_values(parse_settings(settings or []))
    for key, value in {"replicates": replicates, "seed": seed}.items():
        if value is not None:
            document = document.with_values({f"monte_carlo.{key}": value}, f"--{key}")
    scenario = from_document(document)
    tell("Note", scenario.notes)
    return scenario


def tell(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left_columns: int = 1) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for index, name in enumerate(header):
        table.add_column(name, justify="left" if index < left_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 160).print(table)
