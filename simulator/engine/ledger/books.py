"""The books of one lifetime: tables of amounts that add up, over months and over replicates alike."""

import numpy as np

from climate.record import Floats, Ints, Weather
from simulator.engine.history import History
from simulator.engine.ledger.downtime import losses
from simulator.engine.ledger.money import Accounts, Cash
from simulator.engine.ledger.production import production
from simulator.engine.ledger.vessels import VESSEL_COSTS, VESSEL_USE, fleet_account
from simulator.engine.model import Model

COSTS = (*VESSEL_COSTS, "parts", "technicians", "fixed", "lost_revenue")

Columns = dict[str, Floats]
Books = dict[str, Columns]  # with rows for "months", "tasks", "causes", "vessels" and "costs"


def keep_books(model: Model, weather: Weather, prices: Floats, history: History) -> Books:
    spec, calendar, jobs, visits = model.spec, model.calendar, history.jobs, history.visits
    accounts = Accounts(calendar, spec.economics)
    output = production(model, weather, prices, accounts)
    lost = losses(model, history, output)
    fleets = [fleet_account(model, spec.vessels[name], fleet, accounts) for name, fleet in history.fleets.items()]

    # Parts are paid for when work on them begins.
    began = np.full(len(jobs.task), np.inf)
    np.minimum.at(began, visits.job, visits.start)
    paid, raised = calendar.booked(began), calendar.booked(jobs.raised)
    parts_costs = np.array([work.parts_cost for work in spec.work.values()])[jobs.task[paid]]
    nothing = Cash(np.zeros(calendar.months), 0.0)
    cash = {name: sum((fleet.costs[name] for fleet in fleets), nothing) for name in VESSEL_COSTS} | {
        "parts": accounts.pay(began[paid], parts_costs),
        "technicians": accounts.pay_monthly(spec.technicians.count * spec.technicians.annual_cost),
        "fixed": accounts.pay_monthly(sum(spec.economics.annual_fixed_costs.values())),
        "lost_revenue": lost.revenue,
    }

    def by_task(tasks: Ints, amounts: Floats | None = None) -> Floats:
        return np.bincount(tasks, amounts, len(spec.work)).astype(float)

    edges, turbines = calendar.clip(calendar.month_edges).astype(int), spec.farm.turbines
    failed_at = jobs.raised[raised & (jobs.task < len(spec.failures))]
    worked_hours = calendar.clip(visits.end) - calendar.clip(visits.start)
    teams = np.array([work.technicians for work in spec.work.values()])
    return {
        "months": {
            "turbine_hours": turbines * np.diff(edges).astype(float),
            "downtime_hours": lost.stopped_hours_by_month,
            "potential_energy_mwh": turbines * np.diff(output.energy_mwh[0, edges]),
            "lost_energy_mwh": lost.energy_mwh_by_month,
            "potential_revenue": turbines * np.diff(output.revenue[0, edges]),
            "failures": np.bincount(calendar.month_at(failed_at), minlength=calendar.months).astype(float),
            **{name: cash[name].monthly for name in COSTS},
        },
        "tasks": {
            "jobs": by_task(jobs.task[raised]),
            "jobs_done": by_task(jobs.task[calendar.booked(jobs.done)]),
            "downtime_hours": lost.stopped_hours_by_task,
            "lost_energy_mwh": lost.energy_mwh_by_task,
            "lost_revenue": lost.revenue_by_task,
            "parts_cost": by_task(jobs.task[paid], accounts.inflated(began[paid], parts_costs)),
            "technician_hours": by_task(jobs.task[visits.job], worked_hours) * teams,
        },
        "causes": {
            "downtime_hours": lost.stopped_hours_by_cause,
            "lost_energy_mwh": lost.energy_mwh_by_cause,
        },
        "vessels": {
            **{name: np.array([fleet.use[name] for fleet in fleets]) for name in VESSEL_USE},
            **{f"{name}_cost": np.array([fleet.costs[name].total for fleet in fleets]) for name in VESSEL_COSTS},
        },
        "costs": {
            "cost": np.array([cash[name].total for name in COSTS]),
            "discounted_cost": np.array([cash[name].discounted for name in COSTS]),
        },
    }
