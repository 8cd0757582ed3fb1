# 66 × 15 MW on fixed foundations, far out: cables, an SOV with a daughter craft, spares and monitoring.
# Rates, hours and parts are COREWIND's unless marked. Replace all that is "assumed" with your own.
format: 1
name: Fixed farm, 66 × 15 MW
currency: USD
lifetime_years: 25
start_date: 2030-01-01

assumptions:
  - "Failure rates, work hours and parts costs are those of COREWIND (2020, 2021), as given in 2024 dollars by the
    default library of NREL's WOMBAT 0.13.5 for a 12 MW turbine. Its rarest modes are left out."
  - "Assumed: the site and layout, each failure's effect, teams, lead times, spares, monitoring, vessels and all
    other money. Long lifts are taken to be done in stages."

farm:
  turbines: 66
  distance_to_port_km: 110
  loss_fraction: 0.1
  turbine: {power_curve: nrel_15mw, hub_height_m: 150}
  layout: {turbines_per_string: 6, spacing_km: 1.7, export_cable_km: 90}  # or a CSV file

weather:
  record: builtin:new_york_bight

failures:
  # Minor repairs. The daughter craft goes if it can, and otherwise the SOV.
  converter_minor: &minor
    {rate_per_year: 0.538, work_hours: 14, parts_cost: 1096, technicians: 2, vessel: [daughter_craft, sov]}
  electrical_minor: {<<: *minor, rate_per_year: 0.358, work_hours: 10}
  pitch_minor: {<<: *minor, rate_per_year: 0.824, work_hours: 18, parts_cost: 548}
  yaw_minor: {<<: *minor, rate_per_year: 0.162, work_hours: 10, parts_cost: 548}
  generator_minor: {<<: *minor, rate_per_year: 0.546, work_hours: 13}
  shaft_minor: {<<: *minor, rate_per_year: 0.231, work_hours: 10}
  blade_minor: {<<: *minor, rate_per_year: 0.456, work_hours: 18, parts_cost: 5478, effect: run_on}

  converter_major: &major {rate_per_year: 0.338, work_hours: 28, parts_cost: 7669, technicians: 3, vessel: sov}
  electrical_major: {<<: *major, rate_per_year: 0.016, parts_cost: 5478}
  pitch_major: {<<: *major, rate_per_year: 0.179, work_hours: 38, parts_cost: 2082}
  generator_major: {<<: *major, rate_per_year: 0.03, work_hours: 49, parts_cost: 15711}
  shaft_major: {<<: *major, rate_per_year: 0.026, work_hours: 36, parts_cost: 15339}
  blade_major: {<<: *major, rate_per_year: 0.01, work_hours: 42, parts_cost: 47233}

  converter_replacement:
    {rate_per_year: 0.077, work_hours: 170, parts_cost: 60260, technicians: 0, vessel: jack_up, spare: converter}
  generator_replacement:
    {rate_per_year: 0.009, work_hours: 244, parts_cost: 259118, technicians: 0, vessel: jack_up, lead_time_days: 90}
  shaft_replacement:
    rate_per_year: 0.009
    work_hours: 144
    parts_cost: 254188
    technicians: 0  # the vessel brings its own
    vessel: jack_up
    lead_time_days: 90
    monitoring:  # assumed
      detection_probability: 0.7
      warning_days: 180
      planned_repair: {work_hours: 100, parts_cost: 150000, technicians: 0, vessel: jack_up, lead_time_days: 90}
      false_alarms_per_year: 0.05
      inspection: {work_hours: 6, technicians: 2, vessel: sov}

  # An outage of the plant reaches every turbine behind it.
  array_cable_repair: &cable
    {asset: array_cable, rate_per_year: 0.025, work_hours: 240, parts_cost: 41086, technicians: 0, vessel: cable_ship}
  array_cable_replacement: {<<: *cable, rate_per_year: 0.016, work_hours: 360, parts_cost: 301300}
  export_cable_repair:  # one of two circuits, by assumption
    {<<: *cable, asset: export_cable, rate_per_year: 0.02, work_hours: 60, effect: derate, derate_to_fraction: 0.5}
  substation_minor: {<<: *minor, asset: substation, rate_per_year: 0.2, work_hours: 12, parts_cost: 2739, effect: run_on}
  substation_major:
    {<<: *major, asset: substation, rate_per_year: 0.01, work_hours: 60, parts_cost: 136955, effect: derate,
     derate_to_fraction: 0.5}

maintenance:
  turbine_inspection: &inspection
    {every_years: 1, work_hours: 24, parts_cost: 1643, technicians: 3, vessel: [daughter_craft, sov],
     months: [4, 5, 6, 7, 8, 9]}
  foundation_inspection: {<<: *inspection, asset: foundation, parts_cost: 657, technicians: 2}
  substation_inspection: {<<: *inspection, asset: substation, parts_cost: 685}

spares:  # assumed
  converter: {stock: 2, lead_time_days: 120, annual_holding_cost: 6000}

technicians: {count: 0}  # they all live on the SOV

vessels:  # assumed
  sov:
    seats: 18
    speed_knots: 12
    field_speed_knots: 8
    transfer_hours: 0.25
    stays_on_site: true
    technicians: {count: 18, annual_cost: 205000}  # two people in turn for each place
    port_call: {every_days: 14, hours: 10}
    limits: {wave_height_m: 3, wind_speed_ms: 20}
    day_rate: 32000
    fuel: {transit_litres_per_hour: 600, working_litres_per_hour: 250, idle_litres_per_hour: 120}
    charter: {strategy: long_term}
  daughter_craft:
    mother: sov
    seats: 6
    speed_knots: 22
    transfer_hours: 0.2
    limits: {wave_height_m: 1.2}
    day_rate: 1500
    charter: {strategy: long_term}
  jack_up:
    speed_knots: 8
    transfer_hours: 3
    min_work_hours: 12
    stays_on_site: true
    shift: {start_hour: 0, end_hour: 24}
    limits: {wave_height_m: 2.5, wind_speed_ms: 14}
    day_rate: 200000
    seasonal_ratios: spot
    # It waits for parts only as long as that costs less than another mobilisation.
    charter:
      {strategy: batch, jobs: 3, max_wait_days: 90, max_idle_days: 5, mobilisation_days: 45, mobilisation_cost: 1000000}
  cable_ship:
    speed_knots: 11
    min_work_hours: 12
    stays_on_site: true
    shift: {start_hour: 0, end_hour: 24}
    limits: {wave_height_m: 2.5}
    day_rate: 85000
    charter: {strategy: fix_on_fail, mobilisation_days: 25, mobilisation_cost: 600000}

economics:  # assumed
  price_per_mwh: 110
  discount_rate: 0.06
  fuel_price_per_litre: 0.9
  annual_fixed_costs: {administration: 12000000, insurance: 14000000}
  lcoe: {capital_cost: 4500000000, decommissioning_cost: 300000000}

monte_carlo: {replicates: 100}
