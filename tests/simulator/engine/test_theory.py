"""Monte Carlo means against closed forms. Each must agree within four standard errors."""

import numpy as np
import pytest
from scipy.integrate import quad

import simulator
from simulator.engine.calendar import HOURS_PER_YEAR

BATHTUB = [{"beta": 0.8, "rho": 0.3}, {"beta": 1, "rho": 0.16}, {"beta": 3.5, "rho": 0.001, "from_year": 17}]


def agrees(results, metric, expected):
    mean, error = results.metrics.loc[metric, ["mean", "std_error"]]
    assert error < 0.02 * abs(expected), "too noisy to tell"
    assert mean == pytest.approx(expected, abs=4 * error)


def bathtub_rate(age):
    return max(0.24 * age**-0.2, 0.16, 0.0035 * max(age - 17, 0) ** 2.5)


@pytest.mark.parametrize(
    ("intensity", "rate"),
    [
        ({"rate_per_year": 0.4}, lambda age: 0.4),
        ({"weibull": {"shape": 2, "scale_years": 10}}, lambda age: 2 * age / 100),
        ({"bathtub": BATHTUB}, bathtub_rate),
    ],
)
@pytest.mark.parametrize("age_years", [0, 4])
def test_failure_counts_match_the_integral_of_the_intensity(bench, intensity, rate, age_years):
    keys = {"farm.turbines": 200, "lifetime_years": 24, "farm.age_years": age_years, "failure_rate_factor": 1.5}
    results = simulator.run(bench.scenario(keys | {"failures.fault": intensity | {"work_hours": 0}}), replicates=12)
    agrees(results, "failures", 200 * 1.5 * quad(rate, age_years, age_years + 24, limit=200)[0])


def test_frequent_replacements_leave_no_clock_behind(bench):
    keys = {
        "farm.turbines": 30,
        "failures.fault": {"rate_per_year": 20, "resets_age": True, "work_hours": 0},
        "maintenance.swap": {"every_years": 0.02, "work_hours": 0, "renews": "fault"},
    }
    agrees(simulator.run(bench.scenario(keys), replicates=12), "failures", 30 * 20)


def test_replacement_gives_the_renewal_count_and_preventive_renewal_lowers_it(bench):
    wearing = {"weibull": {"shape": 2, "scale_years": 1}, "resets_age": True, "work_hours": 0}
    keys = {"farm.turbines": 100, "lifetime_years": 10, "failures.fault": wearing}
    # The renewal function's asymptote: t/μ + (σ² − μ²)/(2μ²), with μ² = π/4 and σ² = 1 − π/4.
    agrees(
        simulator.run(bench.scenario(keys), replicates=12), "failures", 100 * (10 / (np.pi / 4) ** 0.5 + 2 / np.pi - 1)
    )
    swap = {"maintenance.swap": {"every_years": 0.25, "work_hours": 0, "renews": "fault"}}
    # In each quarter F + F*F, which for small t is t² − t⁴/2 + t⁴/6.
    agrees(simulator.run(bench.scenario(keys | swap), replicates=20), "failures", 100 * 40 * (0.25**2 - 0.25**4 / 3))


@pytest.mark.parametrize(
    "work_hours",
    [
        50,
        {"distribution": "uniform", "min": 20, "max": 80},
        {"distribution": "triangular", "min": 10, "mode": 20, "max": 120},
        {"distribution": "lognormal", "mean": 50, "std": 30},
    ],
)
def test_availability_with_ample_crews_is_uptime_over_cycle_time(bench, work_hours):
    keys = {"farm.turbines": 6, "technicians.count": 12, "lifetime_years": 5, "failures.fault.rate_per_year": 20}
    results = simulator.run(bench.scenario(keys | {"failures.fault.work_hours": work_hours}), replicates=12)
    agrees(results, "time_availability", 1 / (1 + 20 * 50 / HOURS_PER_YEAR))


@pytest.mark.parametrize("crews", [1, 2])
def test_few_crews_give_the_finite_source_queue(bench, crews):
    turbines, load = 8, 40 * 30 / HOURS_PER_YEAR
    weights = np.cumprod([1, *((turbines - down) * load / min(down + 1, crews) for down in range(turbines))])
    keys = {
        "farm.turbines": turbines,
        "lifetime_years": 5,
        "technicians.count": 2 * crews,
        "failures.fault.rate_per_year": 40,
        "failures.fault.work_hours": {"distribution": "exponential", "mean": 30},
    }
    expected = 1 - weights @ np.arange(turbines + 1) / weights.sum() / turbines
    agrees(simulator.run(bench.scenario(keys), replicates=12), "time_availability", expected)
