"""Spread numbered pieces of work over processes, and get their results back in order."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import ceil
from time import perf_counter
from typing import Any, TypeVar

from climate.errors import InputError

Result = TypeVar("Result")

MAX_JOBS = 256
_BATCH_SECONDS = 1.0  # long enough to hide the sending of the model, short enough to share work evenly
_WORTH_WORKERS_SECONDS = 5.0


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and not (jobs == -1 or 1 <= jobs <= MAX_JOBS):
        raise InputError(f"jobs: found {jobs}, expected 1 to {MAX_JOBS}, or -1 for every core.")


def _batch(work: Callable[[Any], Result], pieces: Sequence[Any]) -> list[Result]:
    return [work(piece) for piece in pieces]


def in_order(work: Callable[[Any], Result], pieces: Sequence[Any], jobs: int | None) -> Iterator[Result]:
    """With `jobs` None, every core is used if the work is long enough to pay for starting them.

    The first two pieces run here: one fills Numba's cache for the workers, and one is timed.
    """
    seconds = 0.0
    for piece in pieces[:2]:
        started = perf_counter()
        result = work(piece)
        seconds = perf_counter() - started
        yield result
    rest = pieces[2:]
    if jobs == 1 or not rest or (jobs is None and seconds * len(rest) < _WORTH_WORKERS_SECONDS):
        yield from map(work, rest)
        return

    from joblib import Parallel, cpu_count, delayed

    workers = min(cpu_count() if jobs in (None, -1) else jobs, len(rest))
    size = min(ceil(_BATCH_SECONDS / seconds), ceil(len(rest) / workers))
    batches = (delayed(_batch)(work, rest[first : first + size]) for first in range(0, len(rest), size))
    # No memory maps: Numba would compile again for their read-only arrays.
    results = Parallel(workers, return_as="generator", batch_size=1, max_nbytes=None)(batches)
    try:
        for batch in results:
            yield from batch
    finally:
        with warnings.catch_warnings(action="ignore"):  # of the work that an interruption cancels
            results.close()


@contextmanager
def progress_bar(label: str, total: int, shown: bool) -> Iterator[Callable[[], None]]:
    """Yields the function that moves the bar on by one. It is drawn on standard error."""
    if not shown:
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=4) as bar:
        task = bar.add_task(label, total=total)
        yield lambda: bar.advance(task)
