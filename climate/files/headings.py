"""What a column heading means: its variable, its unit and the height of its wind."""

import re
from dataclasses import dataclass

from climate.files.table import Column
from climate.record import CURRENT, PERIOD, WAVE, WIND

_KNOT_MS = 1852 / 3600
_SPEEDS = {
    "m/s": (1.0, r"m ?/?s(ec)?( ?(\^|\*\*)?[-⁻][1¹])?|mps|met(er|re)s? ?(per|/) ?s(ec(ond)?)?"),
    "knots": (_KNOT_MS, r"kts?|kn|knots?"),
    "km/h": (1 / 3.6, r"km ?/?hr?( ?-1)?|kph"),
    "mph": (0.44704, r"mp/?h|mi/h"),
    "cm/s": (0.01, r"cm ?/?s( ?-1)?"),
    "ft/s": (0.3048, r"ft ?/?s|fps"),
}
_LENGTHS = {"m": (1.0, r"m|met(er|re)s?"), "ft": (0.3048, r"ft|feet|foot"), "cm": (0.01, "cm")}
UNITS = {WIND: _SPEEDS, WAVE: _LENGTHS, PERIOD: {"s": (1.0, r"s|secs?|seconds?")}, CURRENT: _SPEEDS}

# For each variable, its names from the most to the least fitting, with spaces taken out.
_NAMES = {
    WIND: [r"(\d*(hour|min(ute)?))?(mean|avg|average|horizontal)?(windspeed|windspd|wspd|wsp|ws|ff|si|wind|w|vhub)"],
    WAVE: [
        r"(seasurface)?(sig(nificant)?)?wave(significant)?(height|ht)|hs|hm0|vhm0|swh|wvht"
        r"|significantheightofcombinedwindwavesandswell",
        r"hsig|waves?",
    ],
    PERIOD: [
        r"tp|dpd|pp1d|vtpk|(wave)?peak(wave)?period|dominantwaveperiod",
        r"waveperiod|period",
        r"mwp|apd|tz|tm0?[12]?|mp2|meanwaveperiod(tm0[12])?|zero(up)?crossingperiod|energyperiod",
    ],
    CURRENT: [r"(ocean|surface|sea|tidal)?current(speed|velocity)?|seawaterspeed|csp0?|cspd"],
}
_COMPONENT = re.compile(r"(?:wind|wsp)?(u|v|eastward|northward)(?:componentofwind|wind)?")
_FILLER = {"at", "hub", "hubheight", "mean", "avg", "obs", "observed", "model", "modelled", "modeled"}


@dataclass(frozen=True, eq=False)
class Heading:
    column: Column
    variable: str
    rank: int  # 0 for the most fitting names
    unit: str | None  # as the file spells it
    height_m: float | None
    component: str | None = None  # "u" or "v" of the wind


def unit_factor(variable: str, unit: str) -> float | None:
    """What turns this unit into the variable's own. None if it is no unit of that kind."""
    unit = unit.strip("[]()# ").casefold().replace("_", " ").replace(".", " ").replace("·", " ")
    return next((factor for factor, names in UNITS[variable].values() if re.fullmatch(names, unit)), None)


def _words(name: str) -> list[str]:
    name = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name)
    return re.findall(r"\d+\.\d+m?|[^\W_]+(?:/[^\W_]+)?", name.casefold())


def describe(column: Column, variable: str) -> tuple[str, str | None, float | None]:
    """A heading's bare name, unit and height, read as one of this variable."""
    # A prefix such as 'NOAA.' names the source.
    name = re.sub(r"^[A-Za-z]\w*\.(?=[A-Za-z]{2})", "", column.name)
    height_m = None
    if variable == WIND:
        height = r"(?i)(?<![\d.])(\d+(?:\.\d+)?)(?:[ _]?m(?:et(?:er|re)s?)?(?![a-z/])|(?=[ _]*(?:$|[(\[]|_[a-z])))"
        if found := re.search(height, name):
            height_m, name = float(found[1]), f"{name[: found.start()]} {name[found.end() :]}"
    brackets = [text for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", name) if text.strip()]
    words = _words(re.sub(r"[(\[].*?[)\]]", " ", name))
    unit = column.unit or next((text for text in brackets if unit_factor(variable, text)), None)
    for count in (3, 2, 1):
        if len(words) > count and unit_factor(variable, " ".join(words[-count:])):
            unit, words = unit or " ".join(words[-count:]), words[:-count]
            break
    if unit is None and brackets and not re.fullmatch(_NAMES[variable][0], brackets[-1].casefold()):
        unit = brackets[-1]
    words = [word for word in words if word not in _FILLER and word != "in"]
    return "".join(words), unit, height_m or None


def recognise(column: Column) -> Heading | None:
    for variable, patterns in _NAMES.items():
        name, unit, height_m = describe(column, variable)
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, name):
                return Heading(column, variable, rank, unit, height_m)
        if variable == WIND and (part := _COMPONENT.fullmatch(name)) and (height_m or len(name) > 1):
            return Heading(column, WIND, 1, unit, height_m, "u" if part[1] in ("u", "eastward") else "v")
    return None
