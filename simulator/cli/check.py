from simulator.cli import common


def check(scenario_file: common.ScenarioFile, settings: common.Settings = None) -> None:
    """Validate a scenario and the files that it names, without running it."""
    scenario = common.open_scenario(scenario_file, settings)
    spec = scenario.spec
    print(
        f"{scenario_file} is valid: {spec.farm.turbines} turbine(s) for {spec.lifetime_years} year(s) from "
        f"{scenario.start_date}, {len(spec.failures)} failure mode(s), {len(spec.maintenance)} scheduled "
        f"task(s), {len(spec.vessels)} vessel type(s) and {spec.weather.source} weather."
    )
