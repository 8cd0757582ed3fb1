"""Access figures against the equations of Petersen et al., read one hour at a time."""

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.duration.survfunc import SurvfuncRight

from climate.access import route_starts, window_starts
from climate.record import WAVE, WIND, Record
from climate.voyage import position_matrix
from climate.waits import WHOLE_YEAR, waits_by_period
from simulator import InputError
from simulator.weather.access import assess_access
from simulator.weather.route import assess_route

START = np.datetime64("2021-01-20T00")
LIMITS = {WAVE: 2.0, WIND: 12.0}
PAPER = ["100000000000", "010000000001", "001000000010", "000100000100", "000010001000", "000001110000"]
NAMES = ["port", "a", "b", "c", "d", "farm"]


def brute_force(points, limits, positions, starts=None):
    """Equation 7 for each start: True, False, or None where a value that it meets is missing."""
    hours, verdicts = len(positions[0]), []
    for start in starts or range(len(points[0][WAVE]) - hours + 1):
        met = [
            (points[j][name][start + t], limit)
            for j in range(len(points))
            for t in range(hours)
            if int(positions[j][t])
            for name, limit in limits.items()
        ]
        verdicts.append(None if any(np.isnan(x) for x, _ in met) else all(x < limit for x, limit in met))
    return verdicts


def mean(verdicts):
    return np.mean([verdict for verdict in verdicts if verdict is not None])


def sea(seed, hours=700, gaps=True):
    """Slow swings, rounded so that values tie with the limits."""
    rng = np.random.default_rng(seed)
    swing = np.sin(np.arange(hours) / 15 + seed / 3)
    values = {
        WAVE: (1.6 + 0.6 * swing + 0.2 * rng.random(hours)).round(1),
        WIND: (9 + 3.1 * rng.random(hours)).round(1),
    }
    values[WAVE][rng.integers(hours, size=4 * gaps)] = values[WIND][rng.integers(hours, size=4 * gaps)] = np.nan
    return values


def as_text(matrix):
    return ["".join(str(int(cell)) for cell in row) for row in matrix]


@given(st.data())
def test_any_route_agrees_with_brute_force(data):
    count, hours, length = (data.draw(st.integers(1, most)) for most in (3, 6, 14))
    series = st.lists(st.sampled_from([1.0, 1.0, 1.0, 2.0, 12.0, np.nan]), min_size=length, max_size=length)
    points = [{name: np.array(data.draw(series)) for name in LIMITS} for _ in range(count)]
    positions = np.array([data.draw(st.lists(st.booleans(), min_size=hours, max_size=hours)) for _ in range(count)])
    opens, known = route_starts(points, LIMITS, positions)
    assert [bool(o) if k else None for o, k in zip(opens, known, strict=True)] == brute_force(points, LIMITS, positions)


@pytest.mark.parametrize("gaps", [False, True])
def test_every_cell_of_the_grid_agrees_with_brute_force(gaps):
    values = sea(1, gaps=gaps)
    results = assess_access(Record(START, values), wave_height_m=[2, 1.5], wind_speed_ms=[12, 13], hours=[12, 3])
    table = results.tables["access"].query("period in ['all', 'Jan', 'Feb', 'Dec-Feb']")
    assert len(table) == 32
    for row in table.itertuples():
        limits = {WAVE: row.wave_height_m, WIND: row.wind_speed_ms}
        for hours, found, count in (
            (1, row.approachability, row.known_hours),
            (row.hours, row.accessibility, row.known_starts),
        ):
            starts = {"Jan": range(288), "Feb": range(288, 701 - hours)}.get(row.period)
            verdicts = brute_force([values], limits, ["1" * hours], starts)
            assert (found, count) == (mean(verdicts), len(verdicts) - verdicts.count(None))
    assert results.about["accessibility"] == mean(brute_force([values], LIMITS, ["1" * 12]))
    assert np.isnan(results.tables["access"].query("period == 'Jul'")["accessibility"]).all()


def test_waits_on_paper():
    about = assess_access(Record(START, {WAVE: np.array([3, 3, 3, 1, 3, 1, 1, 1.0])}), hours=2).about
    # The seven starts wait 5, 4, 3, 2, 1, 0 and 0 hours.
    assert about["mean_wait_hours"] == pytest.approx(15 / 7)
    assert [about[f"wait_q{q}_hours"] for q in (50, 80, 90)] == [2, 4, 5]


def test_a_wait_that_the_record_does_not_see_end_is_not_given():
    about = assess_access(Record(START, {WAVE: np.array([1.0] * 6 + [3] * 4)}), hours=1).about
    assert (about["wait_q50_hours"], about["wait_q80_hours"], about["mean_wait_hours"]) == (0, None, None)


def test_waits_around_gaps_are_kaplan_meier_estimates():
    opens, known = window_starts(sea(2, 3000), LIMITS, 6)
    stops = [next((u for u in range(t, len(opens)) if opens[u] or not known[u]), len(opens)) for t in range(len(opens))]
    waits = [(u - t, u < len(opens) and opens[u]) for t, u in enumerate(stops) if known[t]]
    curve = SurvfuncRight([hours - 0.5 * (not seen) for hours, seen in waits], [seen for _, seen in waits])
    ((_, _, found),) = waits_by_period(opens, known, np.zeros(3000, int), WHOLE_YEAR)
    assert not all(seen for _, seen in waits)
    assert [found[f"wait_q{q}_hours"] for q in (50, 80, 95)] == [curve.quantile(q) for q in (0.5, 0.8, 0.95)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"wave_height_m": -1, "hours": 0}, r"(?s)wave_height_m.0: found -1.*hours.0: found 0"),
        ({"wave_height_m": float("nan")}, "expected a number"),
        ({"current_speed_ms": 1}, "has no current_speed_ms"),
        ({"hours": 701}, "no 701 h in a row"),
        ({"wave_height_m": range(1, 30), "wind_speed_ms": range(1, 30)}, "limit is 1,000"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        assess_access(Record(START, sea(1)), **arguments)


def test_the_papers_matrix_follows_from_its_profile():
    assert as_text(position_matrix(np.arange(6) * 17.3, [(5, 5), (5, 2), (0, 5)], "last_passed")) == PAPER


def test_a_fast_vessel_skips_no_point():
    # Half-way marks at 5, 15 and 40 km, passed at 30 km/h: out by 2 h, away at 3.5 h, home at 5.5 h.
    matrix = position_matrix(np.array([0, 10, 20, 60.0]), [(3, 2), (3, 1.5), (0, 2)], "nearest")
    assert as_text(matrix) == ["100001", "100001", "110010", "011110"]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 30)), min_size=1, max_size=4))
def test_the_nearest_points_are_those_met_minute_by_minute(legs):
    km, hours = np.array([0, 13.7, 31.3, 77.1]), np.cumsum([0, *(tenths / 10 for _, tenths in legs)])
    times = np.arange(0.0005, hours[-1], 0.001)
    places = np.interp(times, hours, km[[0, *(point for point, _ in legs)]])
    expected = np.zeros((4, int(times[-1]) + 1), bool)
    expected[np.abs(places[:, None] - km).argmin(axis=1), times.astype(int)] = True
    assert as_text(position_matrix(km, [(point, tenths / 10) for point, tenths in legs], "nearest")) == as_text(
        expected
    )


@pytest.fixture
def route(tmp_path):
    for seed, name in enumerate(NAMES):
        Record(START, sea(seed)).table.to_csv(tmp_path / f"{name}.csv")

    def route(**keys):
        points = {name: {"record": f"{name}.csv", "distance_km": 18.52 * n} for n, name in enumerate(NAMES)}
        document = {"format": 1, "limits": LIMITS, "points": points} | keys
        (tmp_path / "route.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
        return assess_route(tmp_path / "route.yaml")

    return route


PROFILE = [{"sail_to": "farm", "speed_knots": 10}, {"stay_hours": 2}, {"sail_to": "port", "hours": 5}]


@pytest.mark.parametrize(
    "keys",
    [{"position_matrix": dict(zip(NAMES, PAPER, strict=True))}, {"profile": PROFILE, "position_rule": "last_passed"}],
)
def test_the_papers_route_agrees_with_brute_force(route, keys):
    about, points = route(**keys).about, [sea(seed) for seed in range(6)]
    verdicts = brute_force(points, LIMITS, PAPER)
    assert 0.1 < mean(verdicts) < 0.9
    assert (about["serviceability"], about["known_starts"]) == (mean(verdicts), 689 - verdicts.count(None))
    each = [mean(brute_force([point], LIMITS, ["1" * 12])) for point in points]
    assert (about["accessibility"], about["mean_accessibility"]) == (each[-1], pytest.approx(np.mean(each)))


def test_waypoints_read_their_places_from_one_grid_and_give_the_distances(route, tmp_path):
    tables = [Record(START, sea(n)).table.assign(latitude=54 + n, longitude=2) for n in (0, 1)]
    (tmp_path / "grid.csv").write_text(tables[0].to_csv() + tables[1].to_csv(header=False))
    points = {
        "port": {"latitude": 54, "longitude": 2, "wave_height_factor": 0.5},
        "farm": {"latitude": 55, "longitude": 2},
    }
    # A degree of latitude is 60.04 nautical miles, so a little over 3 h.
    results = route(record="grid.csv", points=points, profile=[{"sail_to": "farm", "speed_knots": 20}])
    assert as_text(results.tables["positions"].set_index("point").to_numpy()) == ["1100", "0111"]
    weather = [sea(0) | {WAVE: sea(0)[WAVE] / 2}, sea(1)]
    assert results.about["serviceability"] == mean(brute_force(weather, LIMITS, ["1100", "0111"]))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "either position_matrix or profile"),
        ({"position_matrix": {"port": "10", "frm": "011"}}, r"(?s)Did you mean 'farm'.*'a' has no row.*2 and 3 hours"),
        ({"position_matrix": dict.fromkeys(NAMES, "10")}, "in hour 2 the vessel is at no point"),
        ({"position_matrix": dict.fromkeys(NAMES, "12")}, "at most 1"),
        ({"profile": [{"sail_to": "farm"}]}, "either speed_knots or hours"),
        ({"profile": [{"stay_hours": 2000}] * 2}, "at most 2,000"),
        (
            {"profile": PROFILE, "points": {"port": {}, "farm": {}}},
            r"(?s)needs distance_km.*give this point a record",
        ),
        ({"profile": PROFILE, "limits": {"wave_period_s": 8}}, "points.port.*no wave_period_s"),
    ],
)
def test_a_bad_route_is_refused(route, keys, message):
    with pytest.raises(InputError, match=message):
        route(**keys)


def test_waits_that_scattered_gaps_hide_are_left_empty_and_not_understated():
    # A calm day every 50 days, so the waits are spread evenly over about 1,200 h.
    waves = np.where(np.arange(100 * 1200) % 1200 < 24, 1.0, 3.0)
    whole = assess_access(Record(START, {WAVE: waves}), wave_height_m=2, hours=24).about
    assert whole["wait_q90_hours"] == pytest.approx(1080, abs=2)

    waves[np.random.default_rng(1).random(len(waves)) < 0.01] = np.nan
    holed = assess_access(Record(START, {WAVE: waves}), wave_height_m=2, hours=24).about
    assert [holed[name] for name in ("mean_wait_hours", "wait_q50_hours", "wait_q90_hours")] == [None] * 3
    assert "--max-gap-hours" in " ".join(holed["warnings"])


def test_no_key_of_a_route_is_passed_over_in_silence(tmp_path):
    Record(START, sea(1, gaps=False)).table.to_csv(tmp_path / "sea.csv")
    places = {"port": {"latitude": 57.7, "longitude": -3}, "farm": {"latitude": 58.2, "longitude": -2}}
    route = {"format": 1, "record": "sea.csv", "points": places, "profile": [{"sail_to": "farm", "hours": 3}]}

    def assess(**changes):
        (tmp_path / "route.yaml").write_text(yaml.safe_dump(route | changes, sort_keys=False))
        return assess_route(tmp_path / "route.yaml")

    assert "'farm' reads the very same series as 'port'." in assess().about["notes"]
    with pytest.raises(InputError, match="distance_km at every point; or at none"):
        assess(points=places | {"farm": places["farm"] | {"distance_km": 200}})
    with pytest.raises(InputError, match="time_zone: this is not used"):
        assess(points={name: place | {"record": "sea.csv"} for name, place in places.items()}, time_zone="UTC+8")
