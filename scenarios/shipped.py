"""The examples that ship with the product."""

from pathlib import Path

from climate.errors import InputError, suggest

MAIN_EXAMPLE = "north_sea"
_FOLDER = Path(__file__).parent / "examples"


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.yaml"))}


def example_path(name: str) -> Path:
    known = examples()
    if (key := name.casefold().removesuffix(".yaml")) not in known:
        raise InputError(f"there is no example '{name}'. {suggest(key, known)}")
    return known[key]


def describe_example(path: Path) -> str:
    """Its opening comment line."""
    return path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
