"""How long forty years of 10-minute rows take to read: python benchmarks/weather_reading.py"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).parents[1]))

from simulator import read_weather

YEARS = 40
TARGET_SECONDS = 10
_NDBC_HEADER = "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE\n"
_NDBC_REST = "  5.00  4.22 198 1020.6  12.8  13.7 999.0 99.0 99.00"
# A header, the format of the day, that of the clock, and that of the values.
LAYOUTS = {
    "CSV, ISO times": ("time,wind_speed_ms,wave_height_m\n", "%Y-%m-%dT", "%H:%M:%SZ", ",{:.1f},{:.2f}"),
    "Semicolons, decimal commas, day first": ("Date;Wind (m/s);Hs (m)\n", "%d.%m.%Y ", "%H:%M", ";{:.1f};{:.2f}"),
    "NDBC, 18 columns": (_NDBC_HEADER, "%Y %m %d ", "%H %M", " 205 {:4.1f} 11.5 {:5.2f}" + _NDBC_REST),
}


def write(path: Path, layout: tuple[str, str, str, str]) -> tuple[int, float]:
    """Returns the number of rows and their mean wave height."""
    header, day, clock, values = layout
    days = pd.date_range("1981-01-01", f"{1980 + YEARS}-12-31").strftime(day)
    clocks = pd.date_range("2000-01-01", periods=144, freq="10min").strftime(clock).tolist()
    rng = np.random.default_rng(1)
    winds, waves = rng.integers(1, 250, 5000) / 10, rng.integers(20, 600, 5000) / 100
    cells = [
        values.format(*pair).replace(".", "," if ";" in values else ".") for pair in zip(winds, waves, strict=True)
    ]
    picks = rng.integers(len(cells), size=(len(days), len(clocks)))
    with path.open("w") as file:
        file.write(header)
        for date, row in zip(days, picks.tolist(), strict=True):
            file.writelines(f"{date}{hour}{cells[pick]}\n" for hour, pick in zip(clocks, row, strict=True))
    return picks.size, float(waves[picks].mean())


def main() -> int:
    print(f"| layout | rows | MB | CPU seconds (target {TARGET_SECONDS}) |\n|---|---|---|---|")
    met = True
    for name, layout in LAYOUTS.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "record.txt")
            rows, mean_m = write(path, layout)
            began = time.process_time()
            record = read_weather(path)
            seconds = time.process_time() - began
            print(f"| {name} | {rows:,} | {path.stat().st_size / 1e6:.0f} | {seconds:.1f} |")
        if len(record) != rows // 6 or not np.isclose(record.values["wave_height_m"].mean(), mean_m):
            raise SystemExit(f"{name} was misread.")
        met &= seconds <= TARGET_SECONDS
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
