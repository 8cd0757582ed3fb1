"""The fast rule, against sums on paper and brute force."""

from math import inf

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from climate.record import runs
from simulator.engine.opportunity import Opportunities, daily_visits, worth_today

NONE = np.empty(0)


def today(ahead, days_left, waiting=8.0, sails=False, typical=NONE):
    return worth_today(np.array(ahead, float), np.array(typical, float), days_left, waiting, 16.0, 2400.0, sails)


def test_work_waits_only_for_a_cheaper_day_that_is_in_time():
    assert not today([500, 600, 100], 2)
    assert today([500, 600, 100], 1)
    assert today([500, inf, inf], 2)
    assert today([500, 500], 1)
    assert today([500, 100], -3)
    assert not today([inf, 100], 0)


def test_a_backlog_takes_the_second_best_day_too():
    assert not today([500, 600, 100], 2, waiting=16.0)
    assert today([500, 600, 100], 2, waiting=17.0)


def test_a_sailing_that_is_paid_for_is_worth_its_cost_over_the_hours_of_work():
    assert today([399, 100], 1, sails=True)  # 8 h × 299 is under 2,400
    assert not today([401, 100], 1, sails=True)


def test_unseen_days_count_half():
    typical = [100, inf, 900, 900]  # one in four is cheaper
    assert today([500], 7, typical=typical)
    assert not today([500], 8, typical=typical)


def test_nothing_beyond_the_look_ahead_is_seen():
    loss = np.full(1000, 500.0)
    loss[408] = 0
    days = Opportunities(loss, look_ahead_days=7)
    assert days.work_today(400, 500, 8, 16, 0, False)
    assert not days.work_today(401, 500, 8, 16, 0, False)


@given(st.integers(0, 10_000), st.integers(1, 6))
def test_within_the_look_ahead_the_cheapest_days_are_taken(seed, loads):
    loss = np.random.default_rng(seed).uniform(0, 900, 8)
    days, taken = Opportunities(loss), []
    for day in range(8):
        if days.work_today(day, 7 - day, 16 * (loads - len(taken)), 16, 2500, False):
            taken.append(day)
    assert taken == sorted(np.argsort(loss)[:loads])


@given(st.integers(0, 10_000), st.integers(1, 9))
def test_daily_visits_match_brute_force(seed, hours):
    rng = np.random.default_rng(seed)
    allowed, hourly = rng.random(120) < 0.9, rng.uniform(-50, 900, 120)
    starts, ends = (edges.astype(float) for edges in runs(allowed))
    loss, begins = daily_visits(starts, ends, hourly, float(hours), float(hours))
    for day in range(5):
        fits = [h for h in range(24 * day, 24 * day + 25 - hours) if allowed[h : h + hours].all()]
        best = min(((hourly[h : h + hours].mean(), h) for h in fits), default=None)
        if best and begins[day] + hours <= 24 * day + 24:
            assert (loss[day], begins[day]) == approx(best)
        elif begins[day] < inf:  # only a window that opens too late to end by midnight runs over it
            first = int(begins[day])
            assert allowed[first : first + hours].all()
            assert not allowed[first - 1]
        else:
            assert best is None


def test_a_visit_can_take_its_whole_window():
    hourly = np.arange(72.0)
    loss, begins = daily_visits(np.array([7.5, 31.0, 50.0]), np.array([10.0, 32.0, inf]), hourly, 2.0, inf)
    assert loss.tolist() == approx([(3.5 + 8 + 9) / 2.5, inf, 60.5])
    assert begins.tolist() == [7.5, inf, 50]
