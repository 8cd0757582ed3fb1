"""What a column heading means: its variable, its unit and the height of its wind."""

import re
from dataclasses import dataclass, replace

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
    WIND: [
        r"(\d*(hour|min(ute)?))?(mean|avg|average|horizontal)?(windspeed|windspd|windvelocity|wspd|wsp|ws|ff|si|wind|w|vhub)"
    ],
    WAVE: [
        r"(seasurface)?(sig(nificant)?)?wave(significant)?(height|ht)|hs|hm0|vhm0|swh|wvht"
        r"|significantheightofcombinedwindwavesandswell|spectralsignificantwaveheight|significantheight",
        r"hsig|waves?",
    ],
    PERIOD: [
        r"tp|dpd|pp1d|vtpk|(wave)?peak(wave)?period|dominant(wave)?pe?(rio)?d"
        r"|seasurfacewaveperiodvariancespectraldensitymaximum",
        r"waveperiod|period",
        r"mwp|apd|tz|tm0?[12]?|mp2|meanwaveperiod(tm0[12])?|zero(up)?crossingperiod|energyperiod",
    ],
    CURRENT: [r"(ocean|surface|sea|tidal)?current(speed|velocity)?|seawaterspeed|csp0?|cspd"],
}
_COMPONENT = re.compile(r"(?:wind|wsp)?(u|v|eastward|northward)(?:componentofwind|wind)?")
_SOURCE = re.compile(r"[A-Za-z]\w*\.(?=[A-Za-z]{2})")
_HEIGHT = re.compile(r"(?i)(?<![\d.])(\d+(?:\.\d+)?)([ _]?m(?:et(?:er|re)s?)?(?![a-z/])|(?=[ _]*(?:$|[(\[]|_[a-z])))")
_LEAST_BARE_HEIGHT_M = 10  # a lower number with no unit counts sensors, as in WSPD2
_DESCRIBED = 3  # the rank of a column that only its description names
_FILLER = {"at", "hub", "hubheight", "mean", "avg", "obs", "observed", "model", "modelled", "modeled"}


@dataclass(frozen=True, eq=False)
class Heading:
    column: Column
    variable: str
    rank: int  # 0 for the most fitting names
    unit: str | None  # as the file spells it
    height_m: float | None
    component: str | None = None  # "u" or "v" of the wind

    @property
    def source(self) -> str:
        """A prefix such as 'NOAA.', where several sources stand side by side."""
        prefix = _SOURCE.match(self.column.name)
        return prefix[0].casefold() if prefix else ""


def unit_factor(variable: str, unit: str) -> float | None:
    """What turns this unit into the variable's own. None if it is no unit of that kind."""
    unit = unit.strip("[]()# ").casefold().replace("_", " ").replace(".", " ").replace("·", " ")
    return next((factor for factor, names in UNITS[variable].values() if re.fullmatch(names, unit)), None)


def _words(name: str) -> list[str]:
    name = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name)
    return re.findall(r"\d+\.\d+m?|[^\W_]+(?:/[^\W_]+)?", name.casefold())


def describe(column: Column, variable: str) -> tuple[str, str | None, float | None]:
    """A heading's bare name, unit and height, read as one of this variable."""
    name = _SOURCE.sub("", column.name, 1) if _SOURCE.match(column.name) else column.name
    height_m = None
    if variable == WIND:
        if found := _HEIGHT.search(name):
            name = f"{name[: found.start()]} {name[found.end() :]}"
            height_m = float(found[1]) if found[2] or float(found[1]) >= _LEAST_BARE_HEIGHT_M else None
        elif found := next((match for match in _HEIGHT.finditer(column.description) if match[2]), None):
            height_m = float(found[1])
    brackets = [text for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", name) if text.strip()]
    words = _words(re.sub(r"[(\[].*?[)\]]", " ", name))
    unit = column.unit or next((text for text in brackets if unit_factor(variable, text)), None)
    for count in (3, 2, 1):
        if len(words) > count and unit_factor(variable, " ".join(words[-count:])):
            unit, words = unit or " ".join(words[-count:]), words[:-count]
            break
    if unit is None and brackets and not re.fullmatch(_NAMES[variable][0], brackets[-1].casefold()):
        unit = brackets[-1]
    unit = unit or next(
        (text for text in re.split(r"[;()\[\]]", column.description) if unit_factor(variable, text)), None
    )
    words = [word for word in words if word not in _FILLER and word != "in"]
    return "".join(words), unit, height_m or None


def _by_name(column: Column) -> Heading | None:
    for variable, patterns in _NAMES.items():
        name, unit, height_m = describe(column, variable)
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, name):
                return Heading(column, variable, rank, unit, height_m)
        if variable == WIND and (part := _COMPONENT.fullmatch(name)) and (height_m or len(name) > 1):
            return Heading(column, WIND, 1, unit, height_m, "u" if part[1] in ("u", "eastward") else "v")
    return None


def recognise(column: Column) -> Heading | None:
    """By its name, or failing that by its description, such as a CF standard name."""
    if heading := _by_name(column):
        return heading
    for words in filter(None, column.description.split(";")):
        if len(words) > 8 and (heading := _by_name(replace(column, name=words))):
            height_m = describe(column, WIND)[2] if heading.variable == WIND else None
            return replace(heading, column=column, rank=heading.rank + _DESCRIBED, height_m=height_m)
    return None
