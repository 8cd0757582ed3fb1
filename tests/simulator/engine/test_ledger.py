import numpy as np
import pandas as pd
from pytest import approx

import simulator
from tests.support import YEAR, mode

DERATE = mode(effect="derate", derate_to_fraction=0.5, lead_time_days=10)


def test_a_second_fault_on_a_waiting_turbine_is_mended_and_the_overlap_counts_once(bench):
    played = bench.play([(100, 0, "slow"), (335, 0, "fault")], {"failures.slow": DERATE})
    assert played.done == [350, 345]
    assert played["downtime_hours"] == approx(15)
    assert played["lost_energy_mwh"] == approx(235 * 0.5 + 15)


def test_a_failure_that_falls_in_a_stop_is_dropped(bench):
    assert bench.play([(100,), (105,), (111,)]).done == [110, 121]
    service = {"every_years": 1, "work_hours": 5}
    assert bench.play([(3,), (6,)], {"maintenance.service": service})["failures"] == 1


def test_one_of_two_turbines_down_for_the_whole_run(bench):
    played = bench.play([(0,)], {"farm.turbines": 2, "failures.fault.lead_time_days": 1000})
    assert played["time_availability"] == played["energy_availability"] == approx(0.5)


def test_a_derating_loses_only_the_output_above_its_cap(bench):
    bench.weather(wind=[3, 8])  # 300 and 800 kW
    played = bench.play([(0,)], {"failures.fault": DERATE | {"shutdown": False}})
    assert played["lost_energy_mwh"] == approx(125 * 0.3)
    assert played["time_availability"] == 1


def test_the_lower_of_two_caps_applies(bench):
    keys = {
        "failures.fault": DERATE | {"shutdown": False},
        "failures.worse": DERATE | {"derate_to_fraction": 0.2, "shutdown": False},
    }
    assert bench.play([(0,), (100, 0, "worse")], keys)["lost_energy_mwh"] == approx(100 * 0.5 + 250 * 0.8)


def test_work_that_needs_no_shutdown_loses_no_energy(bench):
    played = bench.play([(100,)], {"failures.fault": mode(effect="run_on", shutdown=False)})
    assert (played["lost_energy_mwh"], played["parts_cost"], played["technician_hours"]) == (0, 500, 20)
    assert bench.play([(100,)], {"failures.fault.effect": "run_on"})["lost_energy_mwh"] == approx(10)


def test_jobs_open_on_the_last_day_count_to_the_end(bench):
    played = bench.play([(YEAR - 4,)])
    assert (played.causes, played["open_jobs"]) == ({"repair": 4}, 1)


def test_lost_energy_comes_from_the_very_hours_lost(bench):
    wind = np.arange(YEAR) % 11
    played = bench.weather(wind=wind).play([(100.5,)], {"farm.loss_fraction": 0.1})
    assert played["lost_energy_mwh"] == approx(0.09 * (wind[100] / 2 + wind[101:110].sum() + wind[110] / 2))
    assert played["energy_mwh"] + played["lost_energy_mwh"] == approx(0.09 * wind.sum())


def test_wind_is_brought_to_hub_height(bench):
    bench.weather(wind=5)
    keys = {"weather.wind_height_m": 10, "farm.turbine.hub_height_m": 160}
    assert bench.play([], keys | {"weather.shear.exponent": 0.25})["energy_mwh"] == approx(YEAR)
    log_law = {"weather.shear": {"law": "log", "roughness_m": 0.01}, "farm.turbine.hub_height_m": 100}
    assert bench.play([], keys | log_law)["energy_mwh"] == approx(YEAR * 0.5 * 4 / 3)


def test_twelve_thousand_megawatt_hours_at_eighty(bench):
    played = bench.play([(100,)], {"farm.turbine.rated_power_kw": 12_000, "failures.fault.work_hours": 1000})
    assert (played["lost_energy_mwh"], played["lost_revenue"]) == approx((12_000, 960_000))


def test_twelve_monthly_payments_discounted(bench):
    played = bench.play([], {"economics.annual_fixed_costs.base": 1200, "economics.discount_rate": 0.1})
    assert played.cost("fixed", "discounted_cost") == approx(1149.1, abs=0.05)


def test_lost_revenue_is_discounted_from_its_own_hours(bench):
    played = bench.weather(years=3).play([(2 * YEAR - 5,)], {"lifetime_years": 3, "economics.discount_rate": 0.1})
    assert played.cost("lost_revenue", "discounted_cost") == approx(800 / 1.21, rel=1e-6)


def test_costs_and_prices_rise_on_each_anniversary(bench):
    keys = {"lifetime_years": 3, "technicians.annual_cost": 10, "economics.inflation_rate": 0.1}
    played = bench.play([(2 * YEAR + 100,)], keys)
    assert (played["technician_cost"], played["parts_cost"], played["lost_revenue"]) == approx((331, 605, 968))
    assert bench.play([(2 * YEAR + 100,)], keys | {"economics.price_inflation_rate": 0})["lost_revenue"] == approx(800)


def test_yearly_and_hourly_prices(bench):
    keys = {"lifetime_years": 2}
    assert bench.play([(YEAR - 4,)], keys | {"economics.price_per_mwh": [50, 70]})["lost_revenue"] == approx(
        4 * 50 + 6 * 70
    )
    times = pd.date_range("2017-01-01", periods=YEAR, freq="h")
    pd.DataFrame({"time": times, "price": times.hour - 5}).to_csv(bench.folder / "prices.csv", index=False)
    played = bench.play([(YEAR + 24,)], keys | {"economics.price_per_mwh": "prices.csv"})
    assert played["lost_revenue"] == approx(sum(range(-5, 5)))


def test_prices_for_a_hindcasts_own_years_stay_with_their_weather(bench):
    bench.weather(years=2, wind=[10] * YEAR + [5] * YEAR)
    times = pd.date_range("2021-01-01", periods=2 * YEAR, freq="h")
    pd.DataFrame({"time": times, "price": np.repeat([10, 40], YEAR)}).to_csv(bench.folder / "prices.csv", index=False)
    results = simulator.run(bench.scenario({"economics.price_per_mwh": "prices.csv"}))
    assert results.replicates["revenue"].tolist() == approx([10 * YEAR, 20 * YEAR])


def test_a_leap_year_has_its_day(bench):
    assert bench.play([], {"start_date": "2024-01-01"})["energy_mwh"] == approx(YEAR + 24)
