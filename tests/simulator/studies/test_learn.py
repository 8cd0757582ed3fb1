from math import exp

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from climate.errors import InputError
from reliability.fitting import Experience, fit_power_law
from scenarios.scenario import load_scenario
from simulator.studies.decide import decide
from simulator.studies.learn import learn
from simulator.studies.monte_carlo import run

FARM = {"farm.turbines": 10, "failures.fault.rate_per_year": 0.2}
FOUR_YEARS = {"failures": "log.csv", "start_date": "2021-01-01", "end_date": "2024-12-31"}
LOG = "turbine,date,mode\nT1,2021-03-14,fault\nT1,2023-07-01,fault\nT7,2024-12-31,fault\n"


@pytest.fixture
def learnt(study, tmp_path):
    def from_log(text=LOG, observed=FOUR_YEARS, keys=FARM, encoding="utf-8", **others):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return learn(study(set=keys, observed=observed, **others))

    return from_log


def row_of(results):
    return results.tables["intensities"].iloc[0]


def test_turbines_that_have_not_failed_count(learnt, tmp_path):
    results = learnt()
    row = row_of(results)
    assert [row["running_years"], row["expected_failures"], row["rate_per_year"]] == approx([40, 8, 3 / 40])
    assert [row["rate_low"], row["rate_high"]] == approx([0.6187 / 40, 8.7673 / 40], rel=1e-4)  # Poisson tables
    assert [row["factor"], row["factor_high"]] == approx([(4 + 3) / (4 + 8), stats.gamma.ppf(0.975, 7, scale=1 / 12)])
    results.save(tmp_path / "out")
    assert load_scenario(tmp_path / "out/resolved_scenario.yaml").spec.failures["fault"].rate_per_year == approx(
        1.4 / 12
    )
    assert row_of(learnt("turbine,date,mode\n"))["factor"] == approx(4 / 12)


def test_time_stopped_or_not_watched_does_not_count(learnt):
    log = "turbine,date,mode,downtime_hours\nT1,2021-03-14,fault,8766\nT2,2024-12-31,fault,5000\n"
    assert row_of(learnt(log))["running_years"] == approx(39 - 12 / 8766)
    assert row_of(learnt(observed=FOUR_YEARS | {"availability": 0.9}))["running_years"] == approx(36)
    late = FOUR_YEARS | {"periods": {"T9": {"start_date": "2024-01-01"}}}
    assert row_of(learnt(observed=late))["running_years"] == approx(36 + 366 / 365.25)


def test_the_power_law_has_crows_closed_form():
    ages = np.array([0.5, 1.9, 2.4, 3.3, 3.8, 4.6, 4.9])
    law = fit_power_law(Experience(ages, np.zeros(1), np.full(1, 5.0), np.full(1, 3.0))).stage
    beta = 7 / np.log(5 / ages).sum()
    assert [law.beta, law.rho] == approx([beta, 7 / (3 * 5**beta)], rel=1e-6)


def test_replaced_parts_give_the_censored_weibull_fit(learnt):
    log = "turbine,age_years,mode\n1,3,fault\n1,7.5,fault\n2,4,fault\n3,5,fault\n3,9,fault\n4,3.5,fault\n"
    keys = FARM | {"farm.turbines": 4, "failures.fault.resets_age": True, "failure_rate_factor": 2}
    results = learnt(log, {"failures": "log.csv", "years": 9.5}, keys, method="fit")
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData([3, 4.5, 4, 5, 4, 3.5], right=[2, 5.5, 0.5, 6]), floc=0)
    (stage,) = results.scenario["failures"]["fault"]["bathtub"]
    assert [stage["beta"], 2 * stage["rho"]] == approx([shape, scale**-shape], rel=1e-3)


def test_the_simulators_own_failures_give_back_its_rate(learnt, bench):
    keys = {"farm.turbines": 200, "failures.fault.rate_per_year": 6, "failures.fault.lead_time_days": 30}
    events = run(bench.scenario(keys), replicates=1, events=True).tables["events"]
    failed, done = (events[events["event"] == name].set_index("job") for name in ("failure", "job_done"))
    stopped = done["hour"].reindex(failed.index, fill_value=8760) - failed["hour"]
    log = pd.DataFrame(
        {"turbine": failed["asset"], "time": failed["site_time"], "mode": "fault", "downtime_h": stopped}
    )
    row = row_of(learnt(log.to_csv(index=False), FOUR_YEARS | {"end_date": "2021-12-31"}, keys))
    assert row["rate_low"] < 6 < row["rate_high"]
    assert row["failures"] / 200 < 4.5  # which is what leaving out the stops would give


def test_the_network_is_updated_by_bayes_rule(study, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    states = {
        n: {"probability": p, "set": {"failure_rate_factor": f}} for n, p, f in (("low", 0.3, 0.5), ("usual", 0.7, 1))
    }
    case = {
        "set": FARM,
        "strategies": {"one": {}, "two": {"boat": {"count": 2}}},
        "decisions": [{"after_years": 0}],
        "uncertainties": {"level": {"known_after_years": "never", "states": states}},
    }
    study("decision.yaml", **case)
    low, usual = 0.3 * 4**3 * exp(-4), 0.7 * 8**3 * exp(-8)
    expected = approx([low / (low + usual), usual / (low + usual)])
    assert (
        learn(study(decision="decision.yaml", observed=FOUR_YEARS)).tables["beliefs"]["probability"].tolist()
        == expected
    )
    assert decide(study(**case, observed=FOUR_YEARS)).tables["risk_profile"]["probability"].tolist() == expected


def test_a_log_from_a_spreadsheet_gives_the_same_result(learnt):
    text = "Störungen\r\n\r\nFailure Mode;Note;DATE;Turbine ID\r\nFault;a, b;14.03.2021;t01\r\n;;;\r\n"
    text += "FAULT ;;01.07.2023;T1\r\nfault;;31.12.2024;T 7\r\n;;;Total\r\n"
    for encoding in ("utf-16", "cp1252"):
        pd.testing.assert_frame_equal(learnt(text, encoding=encoding).tables["curves"], learnt().tables["curves"])


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (LOG + "T2,2025-01-01,fault\nT3,2022-01-01,fualt\n", r"(?s)line 5: found date.*line 6.*Did you mean 'fault'"),
        (LOG + "T2,soon,fault\n", "line 5"),
        (LOG + "T2,,fault\n", "line 5"),
        (LOG + ",2022-01-01,fault\n", "turbine is missing"),
        ("turbine,date,mode\nT1,01/02/2022,fault\n", "day or month first"),
        ("turbine,when,mode\n", "turbine, mode and date"),
        (LOG + "".join(f"A{n},2022-01-01,fault\n" for n in range(9)), "name 11 turbines"),
    ],
)
def test_a_bad_log_is_refused(learnt, text, told):
    with pytest.raises(InputError, match=told):
        learnt(text)
