"""Names that one section gives and another uses. Checked on the raw document, so even beside other faults."""

from collections.abc import Iterator
from typing import Any

from climate.errors import suggest
from scenarios.document import Document


def _entries(document: Document, section: str) -> dict[str, dict[str, Any]]:
    entries = document.data.get(section)
    if not isinstance(entries, dict):
        return {}
    return {name: entry if isinstance(entry, dict) else {} for name, entry in entries.items()}


def unknown_names(document: Document) -> Iterator[str]:
    vessels, failures = _entries(document, "vessels"), _entries(document, "failures")
    for section in ("failures", "maintenance"):
        for name, work in _entries(document, section).items():
            vessel = work.get("vessel")
            if isinstance(vessel, str | int) and str(vessel).strip() not in vessels:
                advice = f"{suggest(str(vessel), vessels)} Remote work leaves the key out."
                yield document.fault((section, name, "vessel"), f"there is no vessel '{vessel}'. {advice}")

    for name, task in _entries(document, "maintenance").items():
        if name in failures:
            yield document.fault(("maintenance", name), "a failure mode has this name too. Rename one.")
        renews = task.get("renews") or []
        for mode in map(str, renews if isinstance(renews, list) else [renews]):
            if mode not in failures:
                fault = f"there is no failure mode '{mode}'. {suggest(mode, failures)}"
                yield document.fault(("maintenance", name, "renews"), fault)
