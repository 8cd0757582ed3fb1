"""What was written against a release, or stored with it, still works. The files beside this one never change."""

import inspect
import json
import zipfile
from pathlib import Path

import pytest
import typer

import simulator
from simulator.cli.app import app
from simulator.cli.check import check

HERE = Path(__file__).parent
STORED = zipfile.ZipFile(HERE / "format_1.zip")
FOLDERS = sorted(Path(name).parent.name for name in STORED.namelist() if name.endswith("summary.json"))
INPUTS = sorted(name for name in STORED.namelist() if name.startswith("inputs/") and name.endswith(".yaml"))


def flags_of(command, name=""):
    if hasattr(command, "commands"):
        return {
            key: flags
            for sub, part in command.commands.items()
            for key, flags in flags_of(part, f"{name} {sub}").items()
        }
    return {
        name.strip(): sorted(flag for parameter in command.params for flag in parameter.opts if flag.startswith("--"))
    }


def interface():
    """Each command's flags, and each function's arguments with `=` after those that may be left out."""
    functions = {name: value for name in simulator.__all__ if inspect.isfunction(value := getattr(simulator, name))}
    arguments = {
        name: [
            "*" * (p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD)) + p.name + "=" * (p.default is not p.empty)
            for p in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
    }
    return {"commands": flags_of(typer.main.get_command(app)), "functions": arguments}


def test_no_command_flag_function_or_argument_has_gone():
    released, now = json.loads((HERE / "interface.json").read_text()), interface()
    for part, entries in released.items():
        for name, words in entries.items():
            assert set(words) <= set(now[part][name]), name
    for name, arguments in released["functions"].items():
        by_position = [argument for argument in arguments if not argument.startswith("*")]
        assert now["functions"][name][: len(by_position)] == by_position
        assert all(argument.endswith("=") for argument in set(now["functions"][name]) - set(arguments))


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    STORED.extractall(folder := tmp_path_factory.mktemp("format_1"))
    return folder


@pytest.mark.parametrize("name", INPUTS)
def test_a_stored_input_is_still_valid(stored, name, capsys):
    check(stored / name)
    assert "is valid" in capsys.readouterr().out


@pytest.mark.parametrize("name", FOLDERS)
def test_a_stored_folder_opens_whole_and_is_drawn(stored, name, tmp_path):
    folder = stored / "results" / name
    results = simulator.load_results(folder)
    assert {f"{table}.csv" for table in results.tables} == {path.name for path in folder.glob("*.csv")}
    results.save(tmp_path / "again")
    assert (tmp_path / "again" / "report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("method", ["block_bootstrap", "dinwoodie"])
def test_a_stored_weather_model_still_generates_its_climate(stored, method):
    means = simulator.generate_weather(stored / "results" / method, years=10).table.mean()
    # Those of the year that it was fitted to.
    assert means[["wind_speed_ms", "wave_height_m"]].tolist() == pytest.approx([8.83, 1.55], rel=0.05)


def test_a_run_still_gives_every_table_column_and_metric(stored):
    released = simulator.load_results(stored / "results" / "run")
    scenario = simulator.load_scenario(stored / "inputs" / "floating.yaml", {"lifetime_years": 1})
    now = simulator.run(scenario, replicates=2, jobs=1)
    assert set(released.about) <= set(now.about)
    assert set(released.metrics.index) <= set(now.metrics.index)
    for name, table in released.tables.items():
        assert set(table) <= set(now.tables[name]), name
