"""The reference farm's eight cases on both built-in sites, beside four published models.

python -m benchmarks.verification [REPLICATES]
"""

import sys

import simulator
from benchmarks.shared_parts import SITES, print_table, reference_farm

MODES = ("manual_reset", "minor_repair", "medium_repair", "major_repair", "major_replacement")


def off(*modes):
    return {f"failures.{mode}.rate_per_year": 0 for mode in modes}


CASES = {
    "base": {},
    "more_ctvs": {"vessels.ctv.count": 5, "technicians.count": 50},
    "fewer_ctvs": {"vessels.ctv.count": 1},
    "more_technicians": {"technicians.count": 30},
    "failures_halved": {"failure_rate_factor": 0.5},
    "no_heavy_lift": off(*MODES[3:]),
    "no_weather": {f"vessels.{name}.limits": {} for name in ("ctv", "fsv", "hlv")},
    "manual_resets_only": off(*MODES[1:]) | {"maintenance": {}},
}

# Time availability in %, and direct cost in £m a year, of Strathclyde, NOWIcob, UiS and ECUME on FINO 1 weather.
# Dinwoodie et al. (2015), read from the chart of Hammond and Cooperman (2021).
PUBLISHED = {
    "base": ((83.7, 83.9, 84.1, 80.8), (22.4, 25.1, 17.9, 14.5)),
    "more_ctvs": ((89.6, 89.4, 87.5, 85.5), (26.0, 28.9, 21.1, 18.8)),
    "fewer_ctvs": ((58.2, 75.8, 77.6, 67.8), (20.9, 23.1, 16.0, 11.7)),
    "more_technicians": ((88.3, 88.6, 84.1, 84.4), (23.2, 27.7, 18.5, 15.8)),
    "failures_halved": ((94.2, 93.8, 92.2, 87.8), (15.9, 18.2, 11.6, 10.6)),
    "no_heavy_lift": ((85.9, 88.6, 86.3, 81.5), (3.9, 5.6, 5.3, 5.2)),
    "no_weather": ((95.9, 95.1, 95.3, 95.3), (20.2, 22.1, 10.6, 12.4)),
    "manual_resets_only": ((95.5, 95.9, 96.1, 93.2), (3.2, 3.3, 2.7, 3.4)),
}


def rows(replicates, errors):
    for case, changes in CASES.items():
        runs = [
            simulator.run(reference_farm(changes | {"weather.record": r}), replicates=replicates)
            for r in SITES.values()
        ]
        row = [case]
        for published, metric, unit in zip(
            PUBLISHED[case], ("time_availability", "direct_cost"), (0.01, 1e7), strict=True
        ):
            ours = [run.metrics.loc[metric] / unit for run in runs]
            errors[metric] = max(errors.get(metric, 0), *(found["std_error"] for found in ours))
            row += [", ".join(f"{value:.1f}" for value in published), *(f"{found['mean']:.1f}" for found in ours)]
        yield row


if __name__ == "__main__":
    largest = {}
    header = ["case", "availability %: published", *SITES, "£m a year: published", *SITES]
    print_table(header, rows(int(sys.argv[1]) if sys.argv[1:] else 40, largest))
    print("Standard errors are at most {time_availability:.2f} points and £{direct_cost:.2f}m.".format(**largest))
