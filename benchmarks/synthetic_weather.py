"""A hundred generated years beside each built-in record, and the lifetime cost that each method gives.

python -m benchmarks.synthetic_weather [REPLICATES]
"""

import sys

import numpy as np

import simulator
from benchmarks.shared_parts import SITES, mean_and_error, print_table, reference_farm
from climate.access import window_starts
from climate.mar.fit import fit_weather_model
from climate.record import WAVE, WIND
from climate.years import calendar_slots

WINDOWS = {
    "1.5 m, 12 h": ({WAVE: 1.5}, 12),
    "2 m, 12 m/s, 24 h": ({WAVE: 2, WIND: 12}, 24),
    "2 m, 10 m/s, 52 h": ({WAVE: 2, WIND: 10}, 52),
}


def window(weather, limits, hours):
    opens = window_starts(weather, limits, hours)[0]
    starts = np.flatnonzero(opens)
    before_last = np.arange(starts[-1] + 1)
    return f"{opens.mean():.1%}, {np.mean(starts[np.searchsorted(starts, before_last)] - before_last):.0f} h"


def rows(replicates):
    slots = calendar_slots(np.datetime64("2001-01-01T00") + np.arange(100 * 8766))
    for site, source in SITES.items():
        record = simulator.read_weather(source)
        for method in ("record", "block_bootstrap", "dinwoodie"):
            weather, keys = record.values, {"weather.source": "hindcast"}
            if method != "record":
                weather = fit_weather_model(record, method).generate(slots, np.random.default_rng(1))
                keys = {"weather.method": method}
            results = simulator.run(reference_farm(keys | {"weather.record": source}), replicates=replicates)
            yield (
                f"{site}: {method}",
                *(f"{weather[WIND].mean():.2f}", f"{weather[WAVE].mean():.3f}"),
                f"{np.corrcoef(weather[WIND], weather[WAVE])[0, 1]:.3f}",
                *(window(weather, *need) for need in WINDOWS.values()),
                mean_and_error(results, "total_cost", 1e6),
            )


if __name__ == "__main__":
    header = ["series", "wind m/s", "wave m", "correlation", *WINDOWS, "total cost £m"]
    print_table(header, rows(int(sys.argv[1]) if sys.argv[1:] else 100))
