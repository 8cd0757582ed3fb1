"""WOMBAT's servicing equipment and port, as vessels and a port."""

import re
from collections.abc import Iterator
from typing import Any

from climate.errors import InputError
from scenarios.schema_vessels import KNOT_KMH
from scenarios.wombat.project import Project, slug, tidy, unique
from scenarios.wombat.schema import Equipment, Port, Seasonal

_NO_LIMIT = 99


def month_and_day(text: str) -> dict[str, int]:
    if not (found := re.search(r"(?<!\d)(\d\d?)[/-](\d\d?)(?!\d)", re.sub(r"^\d{4}-", "", text))):
        raise InputError(f"'{text}' is not a month and a day, such as 11/1.")
    return _day(int(found[1]), int(found[2]))


def _day(month: int, day: int) -> dict[str, int]:
    return {"month": month, "day": min(day, 28) if month == 2 else day}


def shift_of(*levels: Seasonal) -> dict[str, float]:
    start, end = (
        next((hour for level in levels if (hour := getattr(level, key)) >= 0), default)
        for key, default in (("workday_start", 0), ("workday_end", 24))
    )
    return {"start_hour": tidy(start), "end_hour": tidy(end)} if start != end else {"start_hour": 0, "end_hour": 24}


def _counted(entries: list[Any]) -> Iterator[tuple[str, int]]:
    """An entry is a name, or a name and a count in either order."""
    for entry in entries:
        parts = entry if isinstance(entry, list) else [entry]
        names, counts = [p for p in parts if isinstance(p, str)], [p for p in parts if isinstance(p, int)]
        if len(names) != 1 or len(parts) > 2:
            raise InputError(f"found {entry!r} among the equipment, expected a name, or a name and a count.")
        yield names[0], counts[0] if counts else 1


def _limits(wave_m: float, wind_ms: float) -> dict[str, float]:
    stated = {"wave_height_m": wave_m, "wind_speed_ms": wind_ms}
    return {name: tidy(limit) for name, limit in stated.items() if limit < _NO_LIMIT}


def _charter(item: Equipment, tug: bool) -> dict[str, Any]:
    mobilisation = {"mobilisation_cost": tidy(item.mobilization_cost)} if item.mobilization_cost else {}
    if item.strategy == "scheduled" and not tug:
        start, end = _day(item.start_month, item.start_day), _day(item.end_month, item.end_day)
        if item.onsite or (start, end) == (_day(1, 1), _day(12, 31)):
            return {"strategy": "long_term"}
        return {"strategy": "annual", "dates": [{"start": start, "end": end}], **mobilisation}
    charter: dict[str, Any] = {"strategy": "fix_on_fail"}
    if item.strategy == "downtime" and not tug:
        charter = {"strategy": "threshold", "below_availability": item.strategy_threshold}
    elif item.strategy_threshold > 1 and not tug:
        charter = {"strategy": "batch", "jobs": int(item.strategy_threshold)}
    days = {"days": tidy(item.charter_days)} if item.charter_days > 0 else {}
    return charter | days | {"mobilisation_days": tidy(item.mobilization_days), **mobilisation}


def _seasons(levels: tuple[Seasonal, ...]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for level in reversed(levels):
        if level.non_operational_start and level.non_operational_end:
            period = map(month_and_day, (level.non_operational_start, level.non_operational_end))
            keys["closed_seasons"] = [dict(zip(("start", "end"), period, strict=True))]
        if level.reduced_speed_start and level.reduced_speed_end and level.reduced_speed:
            start, end = map(month_and_day, (level.reduced_speed_start, level.reduced_speed_end))
            keys["speed_limits"] = [{"start": start, "end": end, "speed_knots": tidy(level.reduced_speed / KNOT_KMH)}]
    return keys


def _vessel(project: Project, name: str, item: Equipment, port: Port | None) -> dict[str, Any]:
    """`port` is given for one of its tugs."""
    config, tows = project.config, port is not None and "TOW" in item.capability
    levels = (item, port, config) if port else (item, config)
    shift = shift_of() if tows else shift_of(*levels)
    shift_hours = (shift["end_hour"] - shift["start_hour"]) % 24 or 24
    distance_km = item.port_distance or (port.site_distance if port else 0) or config.port_distance
    vessel: dict[str, Any] = {
        "speed_knots": tidy(round(item.speed / KNOT_KMH, 2)),
        "transfer_hours": item.crew_transfer_time,
    }
    if distance_km != config.port_distance:
        vessel["distance_to_port_km"] = tidy(distance_km)
    if shift != shift_of(config):
        vessel["shift"] = shift
    if tows:
        hours = {"disconnect_hours": tidy(item.unmoor_hours), "reconnect_hours": tidy(item.reconnection_hours)}
        vessel["tow"] = {"speed_knots": tidy(item.tow_speed / KNOT_KMH), **hours}
    elif shift_hours == 24:
        vessel["stays_on_site"] = True
    elif 2 * distance_km / item.speed > 0.75 * shift_hours:
        vessel["stays_on_site"] = True
        project.lacks("A daily trip would take most of the shift, so the vessel stays on site", name)

    vessel["limits"] = _limits(item.max_waveheight_repair, item.max_windspeed_repair)
    if (under_way := _limits(item.max_waveheight_transport, item.max_windspeed_transport)) != vessel["limits"]:
        vessel["transit_limits"] = under_way
    if crew_cost := item.crew.daily_cost(shift_hours):
        project.lacks("Crew wages are added to the day rate, and so are paid for every day on hire", name)
    if item.speed_reduction_factor:
        project.lacks("speed_reduction_factor is not imported: the vessel waits for weather. See slowdown", name)
    if item.n_crews != 1:
        project.lacks("n_crews is taken as 1, as WOMBAT runs it. Give seats and technicians for more teams", name)
    years = (config.start_year or 0, config.end_year or 0)
    if item.strategy == "scheduled" and all(years) and (item.start_year > years[0] or 0 < item.end_year < years[1]):
        project.lacks("A charter for only some years is imported for all of them. See changes", name)
    charter = _charter(item, tug=port is not None)
    if "days" in charter:
        project.lacks("A charter ends on time here, even in mid-job. `extend: true` keeps it until all is done", name)
    return vessel | _seasons(levels) | {"day_rate": tidy(item.equipment_rate + crew_cost), "charter": charter}


class Fleet:
    """The scenario's `vessels` and `port`, and which vessels have each of WOMBAT's capabilities."""

    def __init__(self, project: Project) -> None:
        self.vessels: dict[str, dict[str, Any]] = {}
        self.capabilities: dict[str, set[str]] = {}
        self.port: dict[str, Any] = {}
        self._project, config = project, project.config
        self._add(config.service_equipment, None)
        if config.port:
            port = project.parse(Port, project.document("project/port", config.port), "port")
            self._add(port.tugboats, port)
            self._add_port(port)

    def _add(self, entries: list[Any], port: Port | None) -> None:
        for file, count in _counted(entries):
            item = self._project.parse(Equipment, self._project.document("vessels", file), file)
            if item.capability == ["RMT"]:
                self._project.lacks("Remote work is done at any hour and any number at once, at no cost", file)
                continue
            vessel, codes = _vessel(self._project, slug(file), item, port), set(item.capability)
            same = [
                n
                for n, v in self.vessels.items()
                if v == vessel | {"count": v["count"]} and self.capabilities[n] == codes
            ]
            name = same[0] if same else unique(slug(file).rstrip("_0123456789") or "vessel", self.vessels)
            self.vessels.setdefault(name, {"count": 0} | vessel)["count"] += count
            self.capabilities[name] = codes

    def _add_port(self, port: Port) -> None:
        shift = shift_of(port, self._project.config)
        shift_hours = (shift["end_hour"] - shift["start_hour"]) % 24 or 24
        self.port = {
            "quay_slots": port.max_operations,
            "shift": shift,
            "annual_fee": tidy(port.annual_fee + 12 * port.monthly_fee),
            "fee_per_day": tidy(port.daily_use_fee),
            "cost_per_work_hour": tidy(port.crew.daily_cost(shift_hours) / shift_hours),
        }
        self._project.lacks("The port has one crew for each quay slot, and does only the work that needs a tow")

    def able(self, codes: list[str]) -> list[str]:
        """Those on demand come first, since only a job's first vessel is ordered for it."""
        names = [name for name, has in self.capabilities.items() if has & set(codes)]
        return sorted(names, key=lambda name: self.vessels[name]["charter"]["strategy"] in ("long_term", "annual"))
