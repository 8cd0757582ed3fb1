"""Runs inside WOMBAT's own environment, and prints one project's time, memory and results as JSON.

python wombat_side.py LIBRARY CONFIG [YEARS [SEED]]
"""

import json
import resource
import shutil
import sys
import tempfile
import time
from pathlib import Path

from wombat import Simulation
from wombat.core.library import load_yaml


def main(library: str, config_name: str, years: str = "0", seed: str = "1") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(library, Path(scratch) / "library"))  # it writes its logs there
        config = load_yaml(folder / "project" / "config", config_name)
        config.pop("library", None)
        if int(years):
            config["end_year"] = config["start_year"] + int(years) - 1
        simulation = Simulation(folder, config, random_seed=int(seed))
        started = time.process_time()
        simulation.run(save_metrics_inputs=False)
        metrics = simulation.metrics
        found = {
            "time_availability": metrics.time_based_availability("project", "windfarm").to_numpy().item(),
            "energy_availability": metrics.production_based_availability("project", "windfarm").to_numpy().item(),
            "costs": metrics.opex("project", by_category=True).iloc[0].to_dict(),
            "failures": int(metrics.events.query("action == 'repair request'")["request_id"].nunique()),
            "repairs": int(metrics.events.query("action == 'repair complete'")["request_id"].nunique()),
            "years": config["end_year"] - config["start_year"] + 1,
            "seconds": time.process_time() - started,
            "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        }
    print(json.dumps(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
