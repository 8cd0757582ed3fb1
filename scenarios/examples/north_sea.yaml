# 60 × 5 MW for 25 years: the case study of Dinwoodie et al. (2013), with day work beside it.
# "paper" marks a figure from that paper. "assumed" marks one of ours: replace it with your own.
format: 1
name: North Sea farm, 60 × 5 MW
currency: GBP
lifetime_years: 25  # paper
start_date: 2030-01-01

assumptions:  # printed in the report
  - "From Dinwoodie et al. (2013): the farm, the price, the summed bath-tub curve of the four major
    components, the jack-up's seasonal ratios and its mobilisation cost."
  - "From the reference farm of Dinwoodie et al. (2015), as reported by Hammond and Cooperman (2021):
    day-work rates, hours, teams and parts, salaries, vessel speeds, and the jack-up's day rate,
    limits, mobilisation time and 52 h job."
  - "Assumed: the site, losses, the components' shares of the curve, their parts and lead times, blade
    and pitch work, the crew and its boats, charter length, fuel, fixed costs and the discount rate."

farm:
  turbines: 60             # paper
  distance_to_port_km: 45  # assumed
  loss_fraction: 0.1       # assumed: wakes and cables
  turbine:
    power_curve: nrel_5mw  # paper. Or a CSV file, or {wind_speed_ms: […], power_kw: […]}
    hub_height_m: 90

weather:
  record: builtin:moray_firth  # assumed: the paper used FINO 1. Or your own file, or a list of files
  source: synthetic            # synthetic | hindcast | reference_year
  shear: {law: power, exponent: 0.11}  # assumed

failures:  # for each turbine
  # The paper's curve is (beta, rho) = (0.8, 0.3), (1, 0.16) and (3.5, 0.001), a mean of 0.2 a year.
  # Its split of 40, 30, 20 and 10 % is assumed, as are the parts and lead times.
  gearbox:
    bathtub: [{beta: 0.8, rho: 0.12}, {beta: 1, rho: 0.064}, {beta: 3.5, rho: 0.0004, from_year: 17}]
    work_hours: 52
    interruptible: false  # one unbroken weather window
    technicians: 5
    vessel: jack_up
    parts_cost: 400000
    lead_time_days: 30
  generator:
    bathtub: [{beta: 0.8, rho: 0.09}, {beta: 1, rho: 0.048}, {beta: 3.5, rho: 0.0003, from_year: 17}]
    work_hours: 52
    interruptible: false
    technicians: 5
    vessel: jack_up
    parts_cost: 250000
    lead_time_days: 30
  blade:
    bathtub: [{beta: 0.8, rho: 0.06}, {beta: 1, rho: 0.032}, {beta: 3.5, rho: 0.0002, from_year: 17}]
    work_hours: 24  # assumed
    interruptible: false
    technicians: 5
    vessel: jack_up
    parts_cost: 200000
    lead_time_days: 30
  main_bearing:
    bathtub: [{beta: 0.8, rho: 0.03}, {beta: 1, rho: 0.016}, {beta: 3.5, rho: 0.0001, from_year: 17}]
    work_hours: 52
    interruptible: false
    technicians: 5
    vessel: jack_up
    parts_cost: 150000
    lead_time_days: 75

  # Day work, from the reference farm.
  manual_reset: {rate_per_year: 7.5, work_hours: 3, technicians: 2, vessel: ctv}
  minor_repair: {rate_per_year: 3, work_hours: 7.5, technicians: 2, vessel: ctv, parts_cost: 1000}
  medium_repair: {rate_per_year: 0.275, work_hours: 22, technicians: 3, vessel: ctv, parts_cost: 18500}

  remote_reset: {rate_per_year: 5, work_hours: 2}  # assumed. No vessel, so it is done from shore
  pitch_wear:  # assumed: a part that wears out, caps the output, and is replaced by a new one
    weibull: {shape: 2, scale_years: 8}
    resets_age: true
    effect: derate  # stop | derate | run_on
    derate_to_fraction: 0.6
    work_hours: {distribution: triangular, min: 6, mode: 10, max: 20}
    technicians: 3
    vessel: ctv
    parts_cost: 12000
    lead_time_days: 7

maintenance:
  annual_service:
    every_years: 1
    months: [4, 5, 6, 7, 8, 9]  # assumed
    work_hours: 60
    technicians: 3
    vessel: ctv
    parts_cost: 18500

technicians:
  count: 24  # assumed
  annual_cost: 80000
  shift: {start_hour: 7, end_hour: 19}

vessels:
  ctv:
    count: 2  # assumed
    seats: 12
    speed_knots: 20
    transfer_hours: 0.25
    limits: {wave_height_m: 2}  # assumed
    day_rate: 3000              # assumed
    fuel: {transit_litres_per_hour: 320, working_litres_per_hour: 60}  # assumed
    charter: {strategy: long_term}
  jack_up:
    speed_knots: 7
    stays_on_site: true
    shift: {start_hour: 0, end_hour: 24}
    limits: {wave_height_m: 2, wind_speed_ms: 10}
    day_rate: 150000       # the paper gives its rates only as a chart
    seasonal_ratios: spot  # paper
    fuel: {transit_litres_per_hour: 1000, working_litres_per_hour: 400, idle_litres_per_hour: 200}  # assumed
    charter: {strategy: fix_on_fail, days: 30, mobilisation_days: 60, mobilisation_cost: 400000}
    # Other strategies to try, with assumed figures:
    #   {strategy: batch, jobs: 6, max_wait_days: 180, mobilisation_days: 60, mobilisation_cost: 400000}
    #   {strategy: annual, months: [5, 6, 7, 8], mobilisation_cost: 400000}
    #   {strategy: long_term}
    #   {strategy: purchase, capital_cost: 120000000, annual_running_cost: 7000000, resale_value: 15000000}

economics:
  price_per_mwh: 120   # paper. Or a list with one for each year, or a file of hourly prices
  discount_rate: 0.06  # assumed
  fuel_price_per_litre: 0.7  # assumed
  annual_fixed_costs: {onshore_base: 600000, insurance: 3000000}  # assumed

monte_carlo:
  replicates: 100
  seed: 1
