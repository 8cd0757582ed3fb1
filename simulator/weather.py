"""The public way to read met-ocean files."""

import os
from collections.abc import Sequence
from typing import Any

from climate.files.options import ReadOptions
from climate.reading import read_record
from climate.record import Record

FileName = str | os.PathLike[str]


def read_weather(files: FileName | Sequence[FileName], **options: Any) -> Record:
    """Read a file, several files or `builtin:NAME` into an hourly record, with its gaps left empty.

    The options are the reading keys of a scenario's `weather` section. The record's `table` is a
    DataFrame in UTC; `wind_height_m` and `notes` say what was understood.
    """
    names = [files] if isinstance(files, str | os.PathLike) else files
    return read_record([os.fspath(name) for name in names], ReadOptions(**options))
