from pathlib import Path
from typing import Annotated

import typer

from climate.errors import InputError
from scenarios.shipped import MAIN_EXAMPLE, describe_example, example_path, examples
from simulator.cli import common


def init(
    example: Annotated[str, typer.Argument(help="Which example; see --list.")] = MAIN_EXAMPLE,
    out: Annotated[Path | None, typer.Option(help="The file or folder to write. Default: scenario.yaml.")] = None,
    show: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Write a commented example to edit."""
    if show:
        rows = [(name, describe_example(path)) for name, path in examples().items()]
        common.print_table(("Example", "What it is"), rows, left_columns=2)
        return
    content = example_path(example).read_bytes()
    out = out or Path()
    if out.is_dir() or not out.suffix:
        out /= "scenario.yaml"
    if out.exists() and out.read_bytes() != content:
        raise InputError(f"{out} exists and is left as it is. Name another file with --out.")
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(content)
    print(f"Wrote {out}. Next: python -m simulator run {out}")
