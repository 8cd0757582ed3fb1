"""The window model against a simulation that steps through every quarter of an hour."""

from math import ceil, inf

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from climate.sequences import Activity, Hindcast, Trip

WAVE, WIND = "wave_height_m", "wind_speed_ms"


def below(metres):
    return ((WAVE, metres),)


def by_brute_force(weather, legs, start, tick=0.25):
    """The end and the hours waited at sea, or None. It shares nothing with the kernels."""
    length = len(weather[WAVE])

    def calm(limits, since, hours):
        moments = (since + tick * n for n in range(round(hours / tick)))
        return all(weather[name][int(moment) % length] < limit for moment in moments for name, limit in limits)

    def attempt(trip, leave):
        now, waited = leave, 0
        for number, activity in enumerate(trip.activities):
            wait = 0
            while not calm(activity.limits, now + wait, activity.hours):
                wait += tick
                if not number or wait > activity.max_wait_hours or not calm(trip.standby, now + wait - tick, tick):
                    return None
            now, waited = now + wait + activity.hours, waited + wait
        return (now, waited) if now - leave <= min(trip.max_hours, length) else None

    now, at_sea = start, 0
    for port_hours, trip in legs:
        now += port_hours
        if trip:
            tries = (attempt(trip, leave) for leave in (now, *range(ceil(now), ceil(now) + length)))
            if (made := next(filter(None, tries), None)) is None:
                return None
            now, at_sea = made[0], at_sea + made[1]
    return now, at_sea


quarters = st.integers(1, 20).map(lambda n: n / 4)
limit_sets = st.sampled_from([(), below(1.5), below(2), below(2.5), below(3.5), ((WAVE, 2.5), (WIND, 10))])
activities = st.builds(Activity, quarters, limit_sets, st.sampled_from([0, 0.5, 3, 10, 500]))
trips = st.builds(
    Trip, st.lists(activities, min_size=1, max_size=6).map(tuple), limit_sets, st.sampled_from([inf, inf, 20])
)


@settings(max_examples=100)
@given(st.integers(0, 10**6), st.lists(st.tuples(quarters | st.just(0), trips | st.none()), min_size=1, max_size=3))
def test_every_start_matches_brute_force(seed, legs):
    random = np.random.default_rng(seed)
    spells = random.integers(1, 9, 16)
    weather = {WAVE: np.repeat(random.choice([1.0, 1, 1, 2, 3, 4], 16), spells)}
    weather[WIND] = np.repeat(random.choice([5.0, 5, 5, 12], 16), spells[::-1])
    hindcast, legs = Hindcast(weather), legs * 2
    sailed = [trip for _, trip in legs if trip]
    allowed = [by_brute_force(weather, [(0, trip)], 0) is not None for trip in sailed]
    assert [hindcast.allows(trip) for trip in sailed] == allowed
    if all(allowed):
        starts = np.arange(hindcast.hours, dtype=float)
        expected = np.array([by_brute_force(weather, legs, start) for start in starts])
        assert np.column_stack(hindcast.play(legs, starts)) == approx(expected)
        assert np.column_stack(Hindcast(weather).play(legs, starts[::-1])) == approx(expected[::-1])


def one_storm(trip, start=0.0, metres=2.5):
    """Hours 5 to 15 are rough."""
    waves = np.ones(100)
    waves[5:15] = metres
    ends, at_sea = Hindcast({WAVE: waves}).play([(0, trip)], np.array([start]))
    return ends[0], at_sea[0]


def out_work_home(max_wait_hours):
    passage = Activity(3, below(3), max_wait_hours)
    return Trip((passage, Activity(4, below(2), max_wait_hours), passage), standby=below(3))


def test_a_storm_is_waited_out_on_site_once():
    assert one_storm(out_work_home(12)) == (22, 12)


def test_waiting_beyond_the_bound_is_done_in_port():
    assert one_storm(out_work_home(5)) == (22, 5)


def test_no_vessel_sails_into_a_storm_that_it_cannot_stand():
    assert one_storm(out_work_home(100), metres=3) == (25, 0)


def test_the_last_hours_of_the_record_run_on_into_its_first():
    assert one_storm(Trip((Activity(10, below(2)),)), start=98) == (125, 0)


def test_work_that_fits_exactly_is_not_lost_to_rounding():
    assert one_storm(Trip((Activity(0.1, below(2)),) * 50)) == approx((5, 0))
