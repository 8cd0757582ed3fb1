from pathlib import Path
from typing import Annotated

import typer

from simulator.cli import common


def run(
    scenario_file: common.ScenarioFile,
    out: Annotated[Path | None, typer.Option(help="The result folder. Default: results/SCENARIO.")] = None,
    replicates: common.Replicates = None,
    seed: common.Seed = None,
    jobs: common.Jobs = None,
    no_report: common.NoReport = False,
    events: Annotated[bool, typer.Option("--events", help="Also write the first replicate's event log.")] = False,
    settings: common.Settings = None,
) -> None:
    """Simulate many lifetimes, and write the result tables and the report."""
    scenario = common.open_scenario(scenario_file, settings, replicates, seed)

    from reports.wording import headline_table
    from simulator.studies import monte_carlo
    from simulator.studies.folder import SUMMARY, replacing_results
    from simulator.studies.results import result_names, write_results

    out = out or Path("results", scenario_file.stem)
    with replacing_results(out, result_names(monte_carlo.TABLES)) as staging:
        if (out / SUMMARY).exists():
            common.tell("Note", [f"The results in {out} will be replaced once the new ones are complete."])
        results = monte_carlo.run(scenario, jobs=jobs, events=events, progress=True)
        write_results(results, staging, report=not no_report)
    common.print_table(*headline_table(results.metrics, results.about))
    common.tell("Warning", results.about["warnings"])
    print(f"Results: {out}" if no_report else f"Report: {out / 'report.pdf'}")
