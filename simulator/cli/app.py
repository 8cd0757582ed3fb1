"""Join the commands, and turn errors into messages and exit statuses."""

import io
import os
import signal
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from climate.errors import InputError
from simulator import __version__, cli

MAX_FAULTS_SHOWN = 100

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
if sys.argv[1:] == ["--help"]:
    app.rich_markup_mode = None  # the list of commands needs no panels, whose import doubles its time
# A module here is a command if it has a function of its own name, or a group if that is a Typer.
for found in iter_modules(cli.__path__):
    command = found.name != "app" and getattr(import_module(f"simulator.cli.{found.name}"), found.name, None)
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=found.name)
    elif command:
        app.command(short_help=(command.__doc__ or "").partition("\n")[0])(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """What will an offshore wind farm cost to operate over its life, and how sure is that?"""


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt


def main() -> None:
    # The matrices here are tiny, and threads would only fight the worker processes for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console may lack a user's characters
    signal.signal(signal.SIGTERM, _interrupt)
    try:
        app(prog_name="python -m simulator")
    except InputError as error:
        for fault in error.faults[:MAX_FAULTS_SHOWN]:
            print(f"Error: {fault}", file=sys.stderr)
        if len(error.faults) > MAX_FAULTS_SHOWN:
            print(f"… and {len(error.faults) - MAX_FAULTS_SHOWN} more.", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(1)
