"""What the benchmarks of the lifetime simulator share."""

import json
import subprocess
from pathlib import Path

import simulator
from scenarios.shipped import example_path

SITES = {"Moray Firth": "builtin:moray_firth", "New York Bight": "builtin:new_york_bight"}


def reference_farm(overrides=None):
    return simulator.load_scenario(example_path("reference_farm"), overrides)


def print_table(header, rows):
    """As Markdown, a row at a time."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def mean_and_error(results, metric, divisor=1.0, decimals=1):
    mean, error = results.metrics.loc[metric, ["mean", "std_error"]] / divisor
    return f"{mean:,.{decimals}f} ± {error:.{decimals}f}"


def wombat_library(python):
    ask = "from wombat.core.library import DEFAULT_LIBRARY; print(DEFAULT_LIBRARY)"
    return Path(subprocess.run([python, "-c", ask], capture_output=True, text=True, check=True).stdout.strip())


def run_wombat(python, library, config, years=0):
    command = [python, Path(__file__).with_name("wombat_side.py"), library, config, str(years)]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-1])
