"""Files that hold several stations or points, of which a record takes one place."""

import re
from contextlib import suppress
from unicodedata import normalize

import numpy as np

from climate.errors import InputError, suggest
from climate.files.options import ask
from climate.files.table import Column, Table, distinct_texts
from climate.record import Bools, Floats, Ints

STATION = re.compile(r"(?i)#?(station|stn|buoy|site|platform|location)[ _]?(id|name|code|no|number)?")
LATITUDE, LONGITUDE = (re.compile(rf"(?i)({name})( ?[(\[_].*)?") for name in ("lat|latitude", "lon|long|longitude"))


def _names(column: Column) -> tuple[Ints, list[str]]:
    codes, texts = distinct_texts(column.cells)
    return codes, [normalize("NFKC", text) for text in texts]


def station_rows(columns: list[Column], station: str | None) -> Bools:
    """The rows of the station that any of these columns names. With no name, there must be only one."""
    spelt = [_names(column) for column in columns]
    # Names say more than numbers do.
    choices = max(([text for text in texts if text] for _, texts in spelt), key=lambda t: (len(t), len("".join(t))))
    if station is None:
        if len({name.casefold() for name in choices}) > 1:
            listed = ", ".join(f"'{name}'" for name in sorted(choices)[:40])
            raise InputError(f"there are {len(choices):,} stations: {listed}. {ask('station', min(choices))}")
        return np.ones(len(columns[0].cells), dtype=bool)
    for codes, texts in spelt:
        if (matches := np.array([text.casefold() == normalize("NFKC", station).casefold() for text in texts])).any():
            return matches[codes]
    raise InputError(f"there is no station '{station}'. {suggest(station, choices)}")


def station_columns(table: Table) -> list[Column]:
    return [column for column in table.columns if STATION.fullmatch(column.name)]


def row_positions(table: Table) -> Floats | None:
    """The latitude and longitude of each row, from its columns or from the remarks above them."""
    found = []
    for names, word in ((LATITUDE, "latitude"), (LONGITUDE, "longitude")):
        if column := next((column for column in table.columns if names.fullmatch(column.name)), None):
            with suppress(InputError):  # such as degrees and minutes
                found.append(table.numbers(column))
        elif re.fullmatch(r"-?\d+\.\d+", stated := table.stated(word)):
            found.append(np.full(len(table.lines), float(stated)))
    if len(found) < 2:
        return None
    positions = np.column_stack(found).round(4)
    positions[~(np.abs(positions) <= (90, 360)).all(axis=1)] = np.nan
    return positions
