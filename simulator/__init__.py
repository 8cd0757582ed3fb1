"""What will an offshore wind farm cost to operate, how sure is that, and which strategy is better?

The names in `__all__` are the public interface. Every other module and package is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from climate.errors import InputError
    from scenarios.scenario import Scenario, load_scenario
    from simulator.studies.monte_carlo import run
    from simulator.studies.results import Results, load_results
    from simulator.weather import read_weather

__version__ = "0.1.0"
__all__ = ["InputError", "Results", "Scenario", "load_results", "load_scenario", "read_weather", "run"]

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "InputError": "climate.errors",
    "Results": "simulator.studies.results",
    "Scenario": "scenarios.scenario",
    "load_results": "simulator.studies.results",
    "load_scenario": "scenarios.scenario",
    "read_weather": "simulator.weather",
    "run": "simulator.studies.monte_carlo",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'simulator' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
