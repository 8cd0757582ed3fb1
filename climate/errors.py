"""The error for anything that a user can put right."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. `faults` holds one message for each thing that is wrong."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = list(faults)

    def __str__(self) -> str:
        return "\n".join(self.faults)


def suggest(found: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest right spelling, or else lists the choices."""
    by_folded = {name.casefold(): name for name in known}
    if not by_folded:
        return "There are none."
    if nearest := get_close_matches(found.casefold(), by_folded, n=1):
        return f"Did you mean '{by_folded[nearest[0]]}'?"
    names = list(by_folded.values())
    return f"Choose from: {', '.join(names[:40])}{', …' if len(names) > 40 else ''}."
