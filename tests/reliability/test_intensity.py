import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from reliability import distributions
from reliability.intensity import Stage, constant, greatest_of, weibull
from reliability.sampling import UnitDraws, failure_ages

PAPER = [Stage(0.8, 0.3), Stage(1, 0.16), Stage(3.5, 0.001, 17)]


def test_the_papers_bathtub_has_its_mean_and_its_end_of_wear_in():
    curve = greatest_of(PAPER)
    assert curve.cumulative(25) / 25 == pytest.approx(0.200, abs=5e-4)
    wear_in_ends = 1.5**5  # where 0.24·t^−0.2 = 0.16
    assert curve.cumulative(10) == pytest.approx(0.3 * wear_in_ends**0.8 + 0.16 * (10 - wear_in_ends))


stages = st.builds(Stage, st.sampled_from([0.7, 1, 1.5, 4]), st.floats(0.001, 1), st.sampled_from([0, 2, 11.5]))


@given(st.lists(stages, min_size=1, max_size=4), st.floats(12, 40))
def test_the_cumulative_is_the_integral_of_the_greatest_stage_and_inverts(curve_stages, age):
    def rate(t):
        return max(s.rho * s.beta * (t - s.from_year) ** (s.beta - 1) if t > s.from_year else 0 for s in curve_stages)

    curve = greatest_of(curve_stages)
    count = curve.cumulative(age)
    assert count == pytest.approx(quad(rate, 0, age, points=[2, 11.5], limit=300, epsrel=1e-6)[0], rel=1e-4)
    assert curve.age_at(count) == pytest.approx(age)
    assert curve.ages_at(np.array([count]))[0] == pytest.approx(age)


def test_first_failures_of_a_weibull_mode_are_weibull():
    nth, _, ages = failure_ages(greatest_of(weibull(1.5, 2)), np.ones(3000), 0, 15, np.random.default_rng(1))
    assert stats.kstest(ages[nth == 0], stats.weibull_min(1.5, scale=2).cdf).pvalue > 0.01


def test_a_rate_of_zero_never_fails():
    curve = greatest_of(constant(0))
    assert len(failure_ages(curve, np.ones(10), 0, 25, np.random.default_rng(1))[0]) == 0
    assert curve.age_at(0.5) == np.inf


def test_a_higher_rate_brings_the_same_failures_sooner():
    slow, fast = (
        failure_ages(greatest_of(constant(rate)), np.ones(5), 0, 10, np.random.default_rng(1)) for rate in (1, 2)
    )
    assert fast[2][fast[2] < 5] == pytest.approx(slow[2] / 2)


def test_a_units_draws_do_not_depend_on_the_others():
    first, second = (UnitDraws(np.random.default_rng(1).random, 2) for _ in range(2))
    for _ in range(50):
        second.next(0)
    assert [first.next(1) for _ in range(40)] == [second.next(1) for _ in range(40)]


def test_quantile_functions_match_scipy():
    p = np.linspace(0.01, 0.99, 9)
    assert distributions.triangular(p, 2, 3, 10) == pytest.approx(stats.triang(1 / 8, 2, 8).ppf(p))
    assert distributions.exponential(p, 5, 10) == pytest.approx(stats.truncexpon(2, scale=5).ppf(p))
    lognormal = stats.lognorm(0.5, scale=3)
    assert distributions.lognormal(p, lognormal.mean(), lognormal.std()) == pytest.approx(lognormal.ppf(p))
    cut = lognormal.ppf(p * lognormal.cdf(4))
    assert distributions.lognormal(p, lognormal.mean(), lognormal.std(), 4) == pytest.approx(cut)
