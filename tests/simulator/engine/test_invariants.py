"""What must hold in every lifetime, checked on generated scenarios against plain recounts."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from climate.errors import InputError
from climate.record import WIND, workable
from simulator.engine.model import Streams
from simulator.engine.replicate import play
from simulator.studies.monte_carlo import prepare
from tests.support import ALL_DAY, Played

TINY = 1e-5
one_of = st.sampled_from


def keys(optional=None, **required):
    return st.fixed_dictionaries(required, optional=optional)


shifts = one_of([ALL_DAY, {"start_hour": 7, "end_hour": 19}, {"start_hour": 20.5, "end_hour": 9}])
on_demand = {"days": one_of([3, 20]), "extend": st.booleans(), "mobilisation_days": one_of([0, 1.5, 30])}
charters = st.one_of(
    keys(on_demand, strategy=st.just("fix_on_fail"), mobilisation_cost=st.just(900)),
    keys(on_demand | {"max_wait_days": one_of([0, 15])}, strategy=st.just("batch"), jobs=st.integers(1, 4)),
    keys(strategy=st.just("annual"), months=one_of([[6], [12, 1, 2, 5, 6], list(range(1, 13))])),
    st.just({"strategy": "long_term"}),
    st.just({"strategy": "purchase", "capital_cost": 1e5, "resale_value": 2e4, "annual_running_cost": 999}),
)
vessels = keys(
    {"seats": one_of([4, 12]), "shift": shifts},
    count=st.integers(1, 3),
    speed_knots=st.just(17),
    transfer_hours=one_of([0, 0.3]),
    stays_on_site=st.booleans(),
    limits=one_of([{}, {"wave_height_m": 1.5}, {"wave_height_m": 2, "wind_speed_ms": 11}]),
    day_rate=one_of([100, 5000]),
    seasonal_ratios=st.just("spot"),
    fuel=st.just({"transit_litres_per_hour": 9, "idle_litres_per_hour": 1}),
    charter=charters,
)
work = st.one_of(
    keys(work_hours=one_of([0, 2])),
    *(
        keys(
            vessel=one_of(["a", "b"]),
            technicians=st.integers(0, 4),
            parts_cost=st.just(77),
            shutdown=st.booleans(),
            interruptible=st.just(interruptible),
            work_hours=one_of([0, 0.4, 3, {"distribution": "uniform", "min": 1, "max": 7}, 40 if interruptible else 6]),
        )
        for interruptible in (True, True, False)
    ),
)
effects = one_of([{}, {}, {"effect": "run_on"}, *({"effect": "derate", "derate_to_fraction": f} for f in (0.3, 0.7))])
intensities = one_of([{"rate_per_year": 3}, {"rate_per_year": 25}, {"weibull": {"shape": 2, "scale_years": 0.3}}])
extras = keys(resets_age=st.booleans(), lead_time_days=one_of([0, 0, 4]))
calendars = keys({"months": one_of([[6, 7], [12, 1, 6]])}, every_years=one_of([0.3, 1]))


def merged(*parts):
    return st.tuples(*parts).map(lambda dicts: {key: value for part in dicts for key, value in part.items()})


scenarios = st.fixed_dictionaries(
    {
        "weather": st.just({"record": "builtin:new_york_bight", "source": "hindcast"}),
        "start_date": one_of(["2003-01-01", "2007-10-01"]),
        "farm.turbines": st.integers(1, 8),
        "farm.distance_to_port_km": one_of([0, 41]),
        "technicians": keys(count=one_of([4, 7, 30]), annual_cost=st.just(5), shift=shifts),
        "vessels": keys(a=vessels, b=vessels),
        "failures": st.dictionaries(one_of("pqrs"), merged(work, effects, intensities, extras), min_size=1),
        "maintenance": st.dictionaries(one_of("xy"), merged(work, calendars)),
        "economics": keys(price_per_mwh=st.just(50), inflation_rate=one_of([0, 0.03]), fuel_price_per_litre=st.just(1)),
    }
)


def most_at_once(starts, ends, sizes):
    times = np.concatenate([starts + TINY, ends - TINY])
    changes = np.concatenate([sizes, -sizes])[np.argsort(times)] if len(times) else np.zeros(1)
    return np.cumsum(changes).max()


def check_sums(played):
    books = played.books
    for column in ("downtime_hours", "lost_energy_mwh"):
        assert books["causes"][column].min() >= -TINY
        assert books["causes"][column].sum() == approx(played[column], abs=TINY)
        assert books["tasks"][column].sum() == approx(played[column], abs=TINY)
    assert books["tasks"]["parts_cost"].sum() == approx(played["parts_cost"])
    assert books["costs"]["cost"].sum() == approx(played["total_cost"])
    assert played["discounted_total_cost"] == approx(played["total_cost"])
    activities = sum(
        books["vessels"][f"{name}_hours"] for name in ("transit", "working", "weather", "off_shift", "idle")
    )
    assert activities == approx(books["vessels"]["hire_hours"], abs=TINY)


def check_losses_by_recount(played, weather):
    """Take the lowest cap in force between every pair of neighbouring times."""
    model, jobs, visits = played.model, played.history.jobs, played.history.visits
    kinds, hours = list(model.spec.work.values()), model.calendar.hours
    power_mw = np.interp(weather[WIND], [0, 10, 30], [0, 1, 1], right=0)
    stopped = lost = 0.0
    for turbine in range(model.spec.farm.turbines):
        spans = []
        for job in np.flatnonzero(jobs.turbine == turbine):
            kind = kinds[jobs.task[job]]
            if getattr(kind, "effect", "run_on") != "run_on":
                spans.append((jobs.raised[job], jobs.done[job], kind.derate_to_fraction or 0))
            if kind.shutdown:
                spans += [(visits.start[v], visits.end[v], 0) for v in np.flatnonzero(visits.job == job)]
        times = np.unique(np.minimum([*range(hours + 1), *(t for span in spans for t in span[:2])], hours))
        caps = np.ones(len(times) - 1)
        for start, end, cap in spans:
            inside = slice(*np.searchsorted(times[:-1], [start, end]))
            caps[inside] = np.minimum(caps[inside], cap)
        stopped += np.diff(times) @ (caps == 0)
        lost += np.diff(times) @ np.maximum(power_mw[times[:-1].astype(int)] - caps, 0)
    assert (played["downtime_hours"], played["lost_energy_mwh"]) == approx((stopped, lost), abs=TINY)


def check_rules(played, weather):
    model, jobs, visits = played.model, played.history.jobs, played.history.visits
    spec, kinds = model.spec, list(model.spec.work.values())
    teams = np.array([kind.technicians for kind in kinds])[jobs.task[visits.job]]
    real = visits.end - visits.start > 3 * TINY
    assert most_at_once(visits.start[real], visits.end[real], teams[real]) <= spec.technicians.count
    assert (visits.start >= jobs.ready[visits.job] - TINY).all()
    worked = np.bincount(visits.job, visits.end - visits.start, len(jobs.task))
    for task, kind in enumerate(kinds):
        finished = (jobs.task == task) & np.isfinite(jobs.done)
        if isinstance(kind.work_hours, float):
            assert worked[finished] == approx(kind.work_hours, abs=TINY)
        if not kind.interruptible:
            assert np.bincount(visits.job[jobs.task[visits.job] == task], minlength=1).max() <= 1

    for name, vessel in spec.vessels.items():
        calm, shift = workable(weather, model.limits[name]), vessel.shift or spec.technicians.shift
        hires, legs = played.history.fleets[name].hires, played.history.fleets[name].legs
        mine = real & np.array([kind.vessel == name for kind in kinds])[jobs.task[visits.job]]
        sizes = teams[mine] if vessel.seats else np.ones(mine.sum())
        assert most_at_once(visits.start[mine], visits.end[mine], sizes) <= vessel.count * (vessel.seats or 1)
        trips = legs.arrive + TINY < legs.leave
        spans = (visits.start[mine], legs.depart[trips]), (visits.end[mine], legs.home[trips])
        for start, end in zip(*map(np.concatenate, spans), strict=True):
            assert calm[int(start + TINY) : int(np.ceil(end - TINY))].all()
            assert shift.hours == 24 or (start - shift.start_hour + TINY) % 24 + end - start <= shift.hours + 2 * TINY
            assert ((hires.arrives <= start + TINY) & (end <= hires.leaves + TINY)).any()


@settings(max_examples=150)
@given(overrides=scenarios, seed=st.integers(0, 5))
def test_the_books_balance_and_no_rule_is_broken(bench, overrides, seed):
    try:
        model = prepare(bench.scenario(overrides))
    except InputError as error:
        assume("could never be done" not in str(error))
        raise
    played, weather = Played(model, *play(model, Streams(seed, 0))), model.weather(Streams(seed, 0))
    check_sums(played)
    check_losses_by_recount(played, weather)
    check_rules(played, weather)
