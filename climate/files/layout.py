"""Find the header, the units and the data among the first rows of a table."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from unicodedata import normalize

from climate.errors import NoSeries
from climate.files.table import MISSING_WORDS

SAMPLE_ROWS = 400
MAX_COLUMNS = 1000

_VALUE = re.compile(
    r"""[='"£€$]*[-+−]?[.,]?\d[\d\s.,:/+\-−eEtTzZ'"£€$]*(am|pm|utc|gmt)?"""  # a number, or a date in digits
    r"|[\d\s./:tT-]*\d:\d\d( ?[ap]m)? *[(\[]?([a-z]{2,4}|\w+/[\w/+-]+)[)\]]?"  # a time and its zone
    r"|.*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d\d.*",
    re.IGNORECASE,
)
_STEP = re.compile(r"[tT]\d+")  # labels the rows of some files that have no times
_UNIT = re.compile(
    r"[#\[(\s]*(m|met(er|re)s?|ft|feet|cm|s|secs?|seconds?|m[ /.]?s(ec)?(\^|\*\*)?(-1)?|kts?|kn|knots?|km/h|mph"
    r"|deg\w*( \w+)?|°\w?|utc|gmt|yr|mo|dy|hr|mn|hpa|%|[km]w|\w+/[km]wh|met(er|re)s?( per |/)sec(ond)?)[\])\s]*",
    re.IGNORECASE,
)
# Words that nobody would give a column as its name.
_SURE_UNIT = re.compile(
    r"(?i)[\[(]?(m ?/s|m s(\*\*)?-1|knots|km/h|met(er|re)s(( per |/)second)?|degrees?_\w+|millibars?|hpa)[\])]?"
)
_STATISTICS = {"avg": "", "smp": "", "tot": "", "wvc": "", "max": "maximum", "min": "minimum", "std": "deviation"}
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d{9}")


@dataclass(frozen=True)
class Layout:
    names: list[str]
    units: list[str]
    preamble: list[list[str]]
    first_data_row: int
    statistics: dict[int, str] = field(default_factory=dict)  # by column, where a logger has a row for them


def is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(normalize("NFKC", cell)))


def is_data(cells: list[str]) -> bool:
    """Whether a row holds values rather than words."""
    filled = [cell for cell in cells if cell]
    if not filled or filled[0].startswith("#"):
        return False
    values = sum(map(is_value, filled)) + bool(_STEP.fullmatch(cells[0]))
    words = sum(cell.casefold() not in MISSING_WORDS for cell in filled) - values
    return values >= 2 or (values == 1 and not words)


def _unit(cell: str) -> str:
    """A dash says that there is none."""
    return cell if cell.strip("-–—[]() ") else ""


def _is_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if _unit(cell)]
    return any(cells) and sum(bool(_UNIT.fullmatch(cell)) for cell in filled) * 2 >= len(filled)


def _width(cells: list[str]) -> int:
    return sum(bool(cell) and not _STEP.fullmatch(cell) for cell in cells)


def _has_units(rows: list[list[str]], index: int) -> bool:
    """Whether a row, some of whose units are unknown to us, gives those of the names just above it."""
    names, row = rows[index - 1] if index else [], rows[index]
    fits = len(names) == len(row) and _width(names) >= _width(row) and not is_data(names) and not _is_units(names)
    return fits and any(map(_SURE_UNIT.fullmatch, row)) and not re.search("(?i)time|date", " ".join(row))


def _is_statistics(cells: list[str]) -> bool:
    """A logger's row such as ,,Avg,Max, with nothing under the time."""
    return any(cells) and not cells[0] and all(cell.casefold() in _STATISTICS for cell in cells if cell)


def _rows_of_places(rows: list[list[str]]) -> int:
    """The length of an opening table without times, which lists the places that the next is keyed by."""
    blank = next((index for index, row in enumerate(rows[:-2]) if not any(row)), 0)
    keyed = blank > 1 and rows[0][:1] == rows[blank + 1][:1] and rows[0] != rows[blank + 1]
    timed = keyed and any(map(_DATE.match, rows[blank + 2])) and not any(map(_DATE.match, rows[1]))
    return blank if timed else 0


def _first_data_row(rows: list[list[str]]) -> int:
    """The first of two rows of values in succession; a lone one above the header is metadata."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    data = [index for index in filled if is_data(rows[index])]
    if not data:
        raise NoSeries("no rows of values were found.")
    widest = max(_width(rows[index]) for index in data)
    following = dict(pairwise(filled))
    solid = (i for i in data if following.get(i) in data and _width(rows[i]) >= min(2, widest))
    first = next(solid, data[-1])
    # A row with a spoilt cell is still data, to be refused by name and not passed over.
    while first and len(rows[first - 1]) == len(rows[first]) and any(map(_VALUE.fullmatch, rows[first - 1][:2])):
        first -= 1
    return first


def _keyed_layout(rows: list[list[str]], header: int, key: str) -> Layout:
    """Only a row of units may come between the header and the data, and it has nothing under the key."""
    names, below = _uncommented(rows[header], rows[header]), [*rows[header + 1 : header + 2], []][0]
    below = [*below, *[""] * len(names)][: len(names)]
    has_units = _is_units(below) and not _unit(below[[name.casefold() for name in names].index(key)])
    units = [_unit(cell) if has_units else "" for cell in below]
    return Layout(names, units, [row for row in rows[:header] if any(row)], header + 1 + has_units)


def find_layout(rows: list[list[str]], key: str = "") -> Layout:
    """The header is the nearest row of words above the data that is about as wide and is not units.

    Rows that are mostly words need `key`, the name of a column, to tell them from their header.
    """
    for index, row in enumerate(rows if key else ()):
        if _width(row) > 2 and key in map(str.casefold, _uncommented(row, row)):
            return _keyed_layout(rows, index, key)
    skipped = _rows_of_places(rows)
    first = skipped + _first_data_row(rows[skipped:])
    logged = first > 1 and _is_statistics(rows[first - 1])
    least_width = max(_width(rows[first]) / 2, min(2, _width(rows[first])))
    above = [i for i in reversed(range(first - logged)) if _width(rows[i]) >= least_width and not is_data(rows[i])]
    if not above:
        raise NoSeries(f"there is no row of column names above the values, which start in row {first + 1}.")
    header = next((i for i in above if not _is_units(rows[i]) and not _has_units(rows, i)), above[0])
    last = next((index for index in above if index > header), header)
    names, units = (_uncommented(rows[header], rows[first]), _uncommented(rows[last], rows[first]))
    if last == header:
        units = []
    width = max(len(names), len(rows[first]))
    return Layout(
        names + [""] * (width - len(names)),
        [*map(_unit, units), *[""] * width][:width],
        [row for row in rows[:header] if any(row)],
        first if logged else last + 1,
        {at: _STATISTICS[cell.casefold()] for at, cell in enumerate(rows[first - 1]) if cell} if logged else {},
    )


def _uncommented(cells: list[str], data: list[str]) -> list[str]:
    if cells[0] == "#" and len(cells) > len(data):
        cells = cells[1:]
    return [cells[0].lstrip("#% "), *cells[1:]]


def glossary(lines: Iterable[str]) -> Callable[[str], str]:
    """Looks up a column in remarks such as 'wsp : Mean wind speed at 10 m'."""
    entries = (re.match(r"[#%\s\"]*([^\W\d][\w.]*)\s*[:=;]\s*(.+)", line) for line in lines)
    meanings = {entry[1].casefold(): entry[2].strip(' \t",;') for entry in entries if entry}
    return lambda name: meanings.get(re.sub(r"\s*[(\[].*", "", name).casefold(), "")
