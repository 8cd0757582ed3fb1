import numpy as np
import pytest
from pytest import approx

from climate.errors import InputError
from simulator.studies.goal import Goal
from simulator.studies.monte_carlo import run
from simulator.studies.optimise import optimise
from simulator.studies.racing import LOST, OUT_OF_BUDGET, least_lifetimes, race
from simulator.studies.sweep import sweep

CHEAPEST = Goal("cost", None, {})


class Known:
    """Lifetimes drawn around known means, with luck that all candidates share."""

    def __init__(self, means, seed, spreads=5.0, own=1.0, replicates=400):
        rng, count = np.random.default_rng(seed), len(means)
        luck = np.reshape(spreads, (-1, 1)) * rng.standard_normal(replicates)
        self.table = {
            "cost": np.reshape(means, (-1, 1)) + luck + own * rng.standard_normal((count, replicates)),
            "availability": np.linspace(0.9, 0.999, count)[:, None] + 0.001 * rng.standard_normal((count, replicates)),
        }
        self.counts = dict.fromkeys(range(count), 0)

    def extend(self, counts, label):
        self.counts |= counts

    def values(self, case, metric):
        return self.table[metric][case, : self.counts[case]]

    def winner(self, goal, replicates, budget):
        self.result = race(self, goal, len(self.counts), replicates, budget)
        assert budget is None or sum(self.counts.values()) <= budget
        return goal.best(self, self.result.finishers)


def test_the_race_finds_the_true_best_within_noise_for_a_quarter_of_the_work():
    means = 100 + 0.02 * (np.arange(100) - 60) ** 2
    regrets = [means[Known(means, seed).winner(CHEAPEST, 40, 1000)] - 100 for seed in range(20)]
    assert np.mean(regrets) < 1 / np.sqrt(40)  # one standard error of a full sweep's mean
    assert max(regrets) < 4 * np.sqrt(2 / 40)


def test_the_budget_holds_among_equals_and_only_a_budget_drops_them_unfairly():
    for budget in (least_lifetimes(100, 40), 700, 1000):
        track = Known(np.full(100, 100.0), 1)
        track.winner(CHEAPEST, 40, budget)
        assert OUT_OF_BUDGET in track.result.outcomes.values()
    track = Known([100, 100, 150], 1, own=0.0)
    track.winner(CHEAPEST, 40, None)
    assert track.result.outcomes == {2: LOST, 0: "finished", 1: "finished"}


def test_a_floor_rules_out_the_cheaper_candidates():
    floored = Goal("cost", None, {"availability": 0.9505})
    assert Known(100.0 + 3 * np.arange(100), 1).winner(floored, 40, 1000) == 51
    assert Known(100.0 + np.arange(5), 1).winner(Goal("cost", None, {"availability": 0.9999}), 40, None) is None


def test_the_least_tail_is_not_the_least_mean():
    # The dearest tenth of a normal lies 1.755 deviations up: 135.1 and 111.8.
    for seed in range(5):
        tracks = [Known([100, 110, 160], seed, [20, 1, 1], own=0.1) for _ in range(2)]
        assert tracks[0].winner(CHEAPEST, 400, None) == 0
        assert tracks[1].winner(Goal("cost", 0.1, {}), 400, None) == 1


def test_the_simulator_agrees_with_its_sweep_and_confirms_on_a_fresh_seed(study, bench, tmp_path):
    keys = {"failures.fault.rate_per_year": 12}
    vary = {"vessels.boat.count": [1, 2], "failures.fault.lead_time_days": [6, 3, 0], "technicians.annual_cost": [9, 0]}
    path = study(set=keys, vary=vary, replicates=12, at_least={"time_availability": 0.9})
    results = optimise(path, out=tmp_path / "out")
    about, best = results.about, dict(zip(vary, (1, 0, 0), strict=True))
    assert (about["best"], about["verdict"]) == (best, "confirmed")
    assert about["best_point"] == sweep(path).about["best_point"]
    assert about["lifetimes"] == results.tables["candidates"]["replicates"].sum() + 3 * 12 < 12 * 12
    fresh = run(bench.scenario(keys | best), replicates=12, seed=about["confirmation_seed"]).metrics["mean"]
    assert results.tables["confirmation"]["total_cost"][0] == approx(fresh["total_cost"])
    assert results.tables["candidates"]["total_cost"][about["best_point"]] != approx(fresh["total_cost"])


def test_no_winner_is_named_below_the_floor(study, tmp_path):
    keys = {"set": {"failures.fault.rate_per_year": 30}, "vary": {"vessels.boat.count": [1, 2]}, "replicates": 6}
    about = optimise(study(**keys, at_least={"time_availability": 0.999}), out=tmp_path / "out").about
    assert (about["best"], about["verdict"]) == (None, "no_candidate")
    with pytest.raises(InputError, match="max_lifetimes: found 5, expected at least 24"):
        optimise(study(**keys, max_lifetimes=5))
