"""The UTC time of each row of a table."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.compute

from climate.errors import InputError, NoSeries
from climate.files import spellings
from climate.files.layout import SAMPLE_ROWS, is_data
from climate.files.options import ReadOptions, ask
from climate.files.table import Column, Table, cell_text, distinct_texts
from climate.files.untimed import row_steps, without_footer
from climate.record import Floats, Ints

_STAMP_NAME = re.compile(
    r"(valid|obs|observation|start|utc|local)? ?(date ?(and )?time|time ?stamp|date|time|datum|zeit|tid|dt|ds)"
    r"( ?(utc|gmt|local|start).*)?"
)
_PART_NAMES = (
    ("yy", "yyyy", "yr", "year"),
    ("mm", "m", "mo", "mon", "month"),
    ("dd", "d", "dy", "day"),
    ("hh", "h", "hr", "hour"),
    ("mm", "mn", "mi", "min", "minute"),
)
_DATE_AND_CLOCK = (
    r"^(?P<date>.*?\d)(?:(?:t|[\s,_@-]+(?:at\s+)?)"
    r"(?P<clock>\d\d?(?:[:h]\d\d|\.\d\d(?:\.\d\d)?$|\s*[ap]\.?m).*)|z?)$"
)
_DATE_LIKE = re.compile(
    rf"\d{{4}}-\d\d-\d\d|\d\d?[./-]\w{{1,9}}[./-]\d\d|\b({'|'.join(spellings.MONTHS)})[a-z.]* .*\d{{4}}"
)
_ZONE = re.compile(
    r"(?i:(?<![a-z])(utc|gmt)(\s*[-+]\s*\d+([:.]\d+)?)?)|\b(Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[\w/]+"
)
_ABOUT_TIME = re.compile(r"(?i)time[ _]?zone|times? ?(stamps? )?(are|is|in)\b|local time")
_SPREADSHEET_EPOCH_DAYS = 25569  # from 30 December 1899 to 1970


@dataclass(frozen=True, eq=False)
class _Stamps:
    seconds: Floats  # since 1970 on the file's clock; NaN where a row has no time
    offsets: Floats | None  # from UTC; NaN where a row states none
    columns: list[Column]


def _bare(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", name).casefold()))


def _looks_like_dates(column: Column) -> bool:
    if pd.api.types.is_datetime64_any_dtype(column.cells):
        return True
    sample = [cell_text(cell).casefold() for cell in column.cells.head(20).dropna()]
    return any(map(_DATE_LIKE.search, sample))


def _part_columns(table: Table) -> list[Column]:
    """Year, month, day, hour and minute, as far as the table has them."""
    found: list[Column] = []
    for names in _PART_NAMES:
        column = next((c for c in table.columns if _bare(c.name) in names and c not in found), None)
        if column is None:
            break
        found.append(column)
    return found if len(found) >= 3 else []


def _from_parts(columns: list[Column]) -> Floats:
    parts = [pd.to_numeric(c.cells, errors="coerce").to_numpy(float, na_value=np.nan) for c in columns]
    year, month, day, hour, minute = [*parts, 0.0, 0.0][:5]
    codes, days = pd.factorize(np.nan_to_num(year * 10_000 + month * 100 + day))
    dates = [f"{spellings.full_year(int(d) // 10_000)}-{int(d) // 100 % 100}-{int(d) % 100}" for d in days]
    seconds = np.array([spellings.date_seconds(text, "year_first") for text in dates], dtype=float)[codes]
    valid = (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60)
    return np.where(valid, seconds + hour * 3600 + minute * 60, np.nan)


def _from_numbers(numbers: Floats) -> tuple[Floats, bool] | None:
    """Spreadsheet days, or Unix seconds or milliseconds; and whether they are UTC by definition."""
    typical = np.nanmedian(numbers) if not np.isnan(numbers).all() else 0
    if 10_000 < typical < 80_000 and np.nanquantile(numbers, 0.01) > 10_000:  # else it counts rows
        return (numbers - _SPREADSHEET_EPOCH_DAYS) * 86400, False
    if 1e8 < typical < 1.9e9:  # higher numbers read as YYYYMMDDHH
        return numbers, True
    if 3e11 < typical < 4e12:
        return numbers / 1000, True
    return None


def _dates(texts: list[str], date_order: str | None) -> Floats:
    """Dates under the order that reads most of them."""
    readings = {
        order: np.array([spellings.date_seconds(text, order) for text in texts], dtype=float)
        for order in ([date_order] if date_order else ["day_first", "month_first"])
    }
    most = max(np.isfinite(seconds).sum() for seconds in readings.values())
    best = [seconds for seconds in readings.values() if np.isfinite(seconds).sum() == most]
    if len(best) > 1 and not np.array_equal(best[0], best[1], equal_nan=True):
        example = texts[int(np.argmax(np.nan_to_num(best[0]) != np.nan_to_num(best[1])))]
        raise InputError(f"the date '{example}' could be day or month first. {ask('date_order', 'day_first')}")
    if not date_order:
        _refuse_year_first(texts, best[0])
    return best[0]


def _refuse_year_first(texts: list[str], seconds: Floats) -> None:
    """Read day first, the days 19-01-05, 19-01-06 and so on would lie a year apart."""
    steps = np.abs(np.diff(seconds[np.isfinite(seconds)]))
    if len(steps) and np.median(steps) > 300 * 86400 and not re.search(r"\d{4}", texts[0]):
        raise InputError(f"dates such as '{texts[0]}' may start with the year. {ask('date_order', 'year_first')}")


def _clocks(codes: Ints, texts: list[str]) -> tuple[Floats, Floats]:
    parsed = [spellings.clock_seconds(text.casefold()) or (None, None) for text in texts]
    seconds, offsets = np.array(parsed, dtype=float).T
    return seconds[codes], offsets[codes]


def _dates_and_clocks(text: pyarrow.Array) -> list[pyarrow.Array]:
    """Most files part the two at the same place in every row, which is far quicker to cut than to match."""
    compute = pyarrow.compute
    if first := re.match(r"[\d./-]{8,10}(?=[t ]\d\d?:\d\d)", text[0].as_py() or ""):
        cut = first.end()
        parts = [compute.utf8_slice_codeunits(text, *span) for span in ((0, cut), (cut, cut + 1), (cut + 1, 99))]
        forms = (r"^[\d./-]+$", "^[t ]$", r"^\d\d?:[\d:.+z-]+$")
        alike = (compute.match_substring_regex(part.unique(), form) for part, form in zip(parts, forms, strict=True))
        if all(compute.all(matches).as_py() for matches in alike):
            return parts[::2]
    text = compute.replace_substring_regex(text, "[\u00a0\u202f]", " ")
    matched = compute.extract_regex(compute.utf8_trim(text, " \t='\""), _DATE_AND_CLOCK)
    return [compute.struct_field(matched, name) for name in ("date", "clock")]


def _from_text(cells: pd.Series, date_order: str | None) -> tuple[Floats, Floats]:
    if not pd.api.types.is_string_dtype(cells) or cells.dtype == object:
        codes, texts = distinct_texts(cells)
        cells = pd.Series(np.array(texts, dtype=object)[codes])
    text = pyarrow.compute.utf8_lower(pyarrow.array(cells, type=pyarrow.large_string(), from_pandas=True))
    dates, clocks = (part.to_pandas() for part in _dates_and_clocks(text))
    codes, texts = distinct_texts(dates)
    seconds, offsets = _clocks(*distinct_texts(clocks))
    return _dates(texts, date_order)[codes] + seconds, offsets


def _from_column(column: Column, date_order: str | None) -> _Stamps:
    cells = column.cells
    if pd.api.types.is_datetime64_any_dtype(cells):
        aware = cells.dt.tz is not None
        naive = cells.dt.tz_convert(None) if aware else cells
        seconds = (naive.to_numpy("M8[ms]") - np.datetime64(0, "ms")) / np.timedelta64(1, "s")
        return _Stamps(seconds, np.zeros(len(cells)) if aware else None, [column])
    if not _looks_like_dates(column):
        numbers = pd.to_numeric(cells.astype(str).str.replace(",", "."), errors="coerce")
        if counted := _from_numbers(numbers.to_numpy(float, na_value=np.nan)):
            return _Stamps(counted[0], np.zeros(len(cells)) if counted[1] else None, [column])
    return _Stamps(*_from_text(cells, date_order), [column])


def _add_clock_column(table: Table, stamps: _Stamps) -> _Stamps:
    """Dates without a time of day take it from a column beside them."""
    if np.nansum(stamps.seconds % 86400) > 0:
        return stamps
    for column in table.columns:
        name = _bare(column.name)
        if column not in stamps.columns and (_STAMP_NAME.fullmatch(name) or name in _PART_NAMES[3]):
            codes, texts = distinct_texts(column.cells)
            if any(re.fullmatch(r"\d{3,4}", text) for text in texts):  # HHMM
                texts = [f"{text[:-2] or 0}:{text[-2:]:0>2}" for text in texts]
            seconds, offsets = _clocks(codes, [text or "missing" for text in texts])
            if np.isfinite(seconds).any():
                return _Stamps(stamps.seconds + seconds, offsets, [*stamps.columns, column])
    return stamps


def _stamps(table: Table, options: ReadOptions) -> _Stamps | None:
    if "time" in options.columns and table.has(options.columns["time"]):
        candidates = [table.named(options.columns["time"])]
    else:
        named = [column for column in table.columns if _STAMP_NAME.fullmatch(_bare(column.name))]
        dated = [column for column in named or table.columns if _looks_like_dates(column)]
        if not dated and (parts := _part_columns(table)):
            return _add_clock_column(table, _Stamps(_from_parts(parts), None, parts))
        candidates = sorted(dated or named, key=lambda column: "utc" not in column.name.casefold())
    if not candidates:
        return None
    stamps = _add_clock_column(table, _from_column(candidates[0], options.date_order))
    return stamps if np.isfinite(stamps.seconds).any() or _looks_like_dates(candidates[0]) else None


def _counted_from_start(table: Table, options: ReadOptions) -> tuple[Table, _Stamps]:
    if options.start is None:
        raise NoSeries(
            f"no column of times was found. {ask('start', '2020-01-01T00:00')} "
            "Or, if the rows do have times, name their column with `--column time=NAME` or `columns: {time: NAME}`."
        )
    seconds, offsets = _from_text(pd.Series([options.start]), options.date_order)
    if np.isnan(seconds[0]):
        raise InputError(f"start: '{options.start}' is not a date and time. Write 2020-01-31T14:00.")
    start = seconds - offsets if np.isfinite(offsets[0]) else _to_utc(seconds, options.time_zone or "UTC")
    table, step_minutes = without_footer(table), options.step_minutes or 60
    table.notes.append(f"the rows have no times, and are taken as {step_minutes:g} minutes apart from {options.start}.")
    return table, _Stamps(start + row_steps(table) * step_minutes * 60, np.zeros(len(table.lines)), [])


def _stated_zone(table: Table, columns: list[Column]) -> str | None:
    """A zone in the time column's heading, or in metadata above the header."""
    heading = " ".join(f"{column.name} {column.unit}" for column in columns)
    if stated := _ZONE.search(heading):
        return stated[0]
    if re.fullmatch(r"-?\d+", offset := table.stated("utc_offset_seconds")):
        return f"UTC{int(offset) / 3600:+g}"
    remarks = " ".join(line for line in map(" ".join, table.preamble) if _ABOUT_TIME.search(line))
    if stated := _ZONE.search(remarks):
        return stated[0]
    if local := re.search(r"(?i:local)|\b(CES?T|BST|[ECP][SD]T|LST|MEZ)\b", f"{heading} {remarks}"):
        raise InputError(f"the times are marked '{local[0]}'. {ask('time_zone', 'Europe/Berlin')}")
    return None


def _to_utc(seconds: Floats, zone: str) -> Floats:
    local = pd.DatetimeIndex(np.round(seconds).astype("M8[s]"))
    # The hour that the clocks repeat in autumn is summer time when it first comes.
    first = ~local.duplicated(keep="first" if local[0] <= local[-1] else "last")
    aware = local.tz_localize(spellings.time_zone(zone), ambiguous=first, nonexistent="NaT")
    if aware.hasnans:
        raise InputError(
            f"{local[aware.isna()][0]} does not exist in {zone}, whose clocks skip it. "
            f"If the file keeps one offset all year, give that. {ask('time_zone', 'UTC+1')}"
        )
    return aware.tz_convert(None).to_numpy("M8[s]").astype(float)


def _first_table(table: Table, stamps: _Stamps) -> tuple[Table, _Stamps]:
    """A header with other names starts another table. One of days, as Open-Meteo appends, is left out."""
    names = [column.name.casefold() for column in table.columns]
    clock = [table.columns.index(column) for column in stamps.columns[:1]]
    for row in np.flatnonzero(np.isnan(stamps.seconds))[:SAMPLE_ROWS]:
        cells = [cell_text(column.cells.iloc[row]).lstrip("#").casefold() for column in table.columns]
        if any(cells[at] == names[at] for at in clock) and cells != names and any(cells[1:]):
            if np.nansum(stamps.seconds[row:] % 86400) > 0:
                raise InputError(f"{table.place(row)} starts a table with other columns. Give it as a file of its own.")
            if np.isfinite(stamps.seconds[row:]).any():
                table = table.rows(
                    np.arange(len(table.lines)) < row, f"the days from {table.place(row)} were left out."
                )
                offsets = None if stamps.offsets is None else stamps.offsets[:row]
                return table, _Stamps(stamps.seconds[:row], offsets, stamps.columns)
    return table, stamps


def _drop_untimed(table: Table, stamps: _Stamps) -> Table:
    """Leave out footers, comments and repeated headers; a row of values with a bad time is a fault."""
    untimed = np.isnan(stamps.seconds)
    rows = np.flatnonzero(untimed)
    last_timed = np.flatnonzero(~untimed)[-1] if not untimed.all() else len(untimed)
    cells = np.column_stack([column.cells.iloc[rows].to_numpy(object) for column in table.columns])
    for row, values in zip(rows, cells, strict=True):
        found = " ".join(cell_text(column.cells.iloc[row]) for column in stamps.columns).strip()
        footer = row > last_timed and not found[:1].isdigit()
        if is_data([cell_text(value) for value in values]) and not footer:
            raise InputError(f"{table.place(row)}: '{found}' is not a date and time. Write 2020-01-31 14:00.")
    if untimed.all():
        raise InputError(f"column '{stamps.columns[0].name}' holds no dates. {ask('columns', '{time: NAME}')}")
    if not len(rows):
        return table
    return table.rows(~untimed, f"{len(rows):,} row(s) with no time were left out, from {table.place(rows[0])}.")


def read_times(table: Table, options: ReadOptions) -> tuple[Table, Ints, list[str]]:
    """The rows that have a time, their UTC times in seconds since 1970, and the columns that gave them."""
    if not len(table.lines):
        raise NoSeries("no rows of values were found.")
    stamps = _stamps(table, options)
    if stamps and options.start:
        table.notes.append("the rows have times of their own, so start is not used.")
    table, stamps = _first_table(table, stamps) if stamps else _counted_from_start(table, options)
    timed = np.isfinite(stamps.seconds)
    table, seconds = _drop_untimed(table, stamps), stamps.seconds[timed]
    offsets = np.full(len(seconds), np.nan) if stamps.offsets is None else stamps.offsets[timed]
    utc, bare = seconds - offsets, np.isnan(offsets)
    if bare.any():
        zone = options.time_zone or _stated_zone(table, stamps.columns)
        if zone is None and np.nansum(np.abs(offsets)) > 0:
            place = table.place(int(bare.argmax()))
            raise InputError(f"{place} has no UTC offset, and other rows have. {ask('time_zone', 'UTC+1')}")
        if zone is None:
            table.notes.append("the file states no time zone, so its times are taken as UTC.")
        utc[bare] = _to_utc(seconds[bare], zone or "UTC")
    # To the minute, since a spreadsheet's 01:00 may be 00:59:59.997.
    return table, np.round(utc / 60).astype(np.int64) * 60, [column.name for column in stamps.columns]
