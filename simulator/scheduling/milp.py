"""The two-horizon program of Papadopoulos et al. (2022): hours on the first day, and days after it.

It has one binary for each task and start, where the paper has availability constraints (11, 12). The equation
numbers here are the paper's.
"""

from collections.abc import Sequence

import numpy as np

from climate.record import Floats, Ints, runs
from simulator.scheduling.options import Options, Regard, price_options
from simulator.scheduling.problem import Conditions, Plan, Task, Visit
from simulator.scheduling.program import Program
from simulator.scheduling.schema import CaseSpec, Crews

Resource = tuple[int, Ints, Floats, float]  # its day, the options that use it, how much each does, and how much it has


def _roundings(shares: Floats) -> list[Floats]:
    """The shares of a day, and others that add up to at most 1 whenever they do, which tighten the relaxation.

    These are the dual feasible functions of Fekete and Schepers: more than a half counts as a whole, and so on.
    """
    found = [shares]
    for parts in (1, 2):
        scaled = np.round(shares * (parts + 1), 9)
        rounded = np.where(scaled % 1 == 0, shares, np.floor(scaled) / parts)
        if (rounded > shares).any():
            found.append(rounded)
    return found


def _resources(options: Options, crews: Crews, days: int) -> list[Resource]:
    """What tasks compete for: crews in each hour of the first day (5, 6), and standard hours on later days (17)."""
    day_of, hours = options.start // 24, options.end - options.start
    resources: list[Resource] = []
    for hour in range(24):
        busy = np.flatnonzero((options.start <= hour) & (hour < options.end))
        resources.append((0, busy, np.ones(len(busy)), crews.count))
    for day in range(1, days):
        if not len(users := np.flatnonzero(day_of == day)):
            continue
        opens, closes = runs(options.reach[:, 24 * day : 24 * day + 24].max(axis=0))
        capacity = min(crews.pooled_hours, crews.count * float((closes - opens).sum()))
        # A task that is longer than all the standard hours takes a day to itself.
        shares = np.minimum(hours[users] / capacity, 1)
        resources += [(day, users, rounded, 1.0) for rounded in _roundings(shares)]
        # Hours alone would let three 5 h tasks into the 8 h window of two crews.
        for length in np.unique(hours[users]):
            if (room := crews.count * int(((closes - opens) // length).sum())) < capacity // length:
                long = users[hours[users] >= length]
                resources.append((day, long, np.ones(len(long)), room))
    return resources


def _credit_first_day(
    program: Program, chosen: Ints, options: Options, tasks: Sequence[Task], today: Conditions
) -> None:
    """Give back what options, priced one by one, overstate: stops that overlap, and curtailed output (20)."""
    hours, price = np.arange(24), today.price_per_mwh
    turbine_of = np.array([task.turbine for task in tasks])[options.task]
    stops_at = np.minimum(options.start, np.array([task.fails_at for task in tasks])[options.task])
    stopped = (stops_at[:, None] <= hours) & (hours < options.end[:, None])
    unsold_mw = (1 - today.saleable_fraction) * today.farm_mw
    if curtailed := unsold_mw.any():
        spared_mw, spared_rows = program.variables(-price, unsold_mw), program.rows(24)
        program.add(spared_rows, spared_mw)

    for turbine in np.unique(turbine_of):
        own = np.flatnonzero((turbine_of == turbine) & stopped.any(axis=1))
        # The lesser of the two gives the same sum for whole solutions, and a far tighter relaxation.
        frees_mw = np.minimum(today.power_mw[turbine], unsold_mw)
        if curtailed:
            program.add(spared_rows, chosen[own, None], -frees_mw * stopped[own])
        if len(sharing := np.unique(options.task[own])) > 1:
            repeats = program.variables(-price * today.power_mw[turbine], len(sharing) - 1)
            for task in sharing:  # the stops beyond the first are at most those of the other tasks
                rows, others = program.rows(24), own[options.task[own] != task]
                program.add(rows, repeats)
                program.add(rows, chosen[others, None], -1.0 * stopped[others])
            if curtailed:
                program.add(spared_rows, repeats, frees_mw)


def _place_the_rest(taken: set[int], options: Options, resources: list[Resource], tasks: Sequence[Task]) -> None:
    """Give each task that is still unplaced its cheapest option with room, most urgent first.

    A solver that stops early may have left some out, or all.
    """
    placed = {int(options.task[option]) for option in taken}
    waiting = sorted(set(range(len(tasks))) - placed, key=lambda number: (tasks[number].fails_at, number))
    if not waiting:
        return
    use = np.zeros((len(options.task), len(resources)), dtype=np.float32)
    for place, (_, users, amounts, _) in enumerate(resources):
        use[users, place] = amounts
    room = np.array([resource[3] for resource in resources]) - use[list(taken)].sum(axis=0)
    for number in waiting:
        own = np.flatnonzero(options.task == number)[:-1]
        if len(own := own[(use[own] <= room + 1e-4).all(axis=1)]):
            best = int(own[options.cost[own].argmin()])
            taken.add(best)
            room -= use[best]


def optimise(tasks: Sequence[Task], forecast: Conditions, spec: CaseSpec, booked: bool, regard: Regard) -> Plan:
    """The cheapest plan. `booked` says that the first day's vessel is paid for, whether it sails or not."""
    options, crews, days = price_options(tasks, forecast, spec, regard), spec.crews, forecast.days
    day_of, program = options.start // 24, Program()
    chosen = program.variables(options.cost, whole=True)
    program.add(program.rows(len(tasks), 1, 1)[options.task], chosen)  # (4)

    hire = np.full(days, spec.costs.vessel_day * regard.vessel_cost)
    hire[0] *= not booked
    vessel = program.variables(hire, whole=True)
    placing = np.flatnonzero(day_of < days)
    pairs, pair_of = np.unique(options.task[placing] * days + day_of[placing], return_inverse=True)
    rows = program.rows(len(pairs))  # (14, 15)
    program.add(rows[pair_of], chosen[placing])
    program.add(rows, vessel[pairs % days], -1.0)

    resources = _resources(options, crews, days)
    for day, users, amounts, capacity in resources:
        if amounts.sum() > capacity:
            row = program.rows(1)
            program.add(row, chosen[users], amounts)
            program.add(row, vessel[day], -capacity)

    row, today = program.rows(1), day_of == 0  # (16)
    program.add(row, chosen[today], (options.end - options.start)[today])
    program.add(row, vessel[0], -crews.pooled_hours)
    program.add(row, program.variables(crews.overtime_hourly_cost, np.inf), -1.0)
    _credit_first_day(program, chosen, options, tasks, forecast.between(0, 1))

    solution = program.solve(spec.solver.gap, spec.solver.time_limit_seconds)
    taken = set() if solution.values is None else set(placing[solution.values[placing] > 0.5].tolist())
    _place_the_rest(taken, options, resources, tasks)
    visits = [Visit(int(options.task[at]), int(options.start[at]), int(options.end[at])) for at in sorted(taken)]
    return Plan(visits, solution.gap, solution.timed_out)
