# 12 × 15 MW afloat: a layout file, moorings, tows to port, and a helicopter beside the crew boat.
# Rates, hours and parts are COREWIND's unless marked. Replace all that is "assumed" with your own.
format: 1
name: Floating farm, 12 × 15 MW
currency: USD
lifetime_years: 25
start_date: 2030-01-01

assumptions:
  - "Failure rates, work hours and parts costs, and the tugs' speed and connection times, are those of COREWIND
    (2020, 2021), as given in 2024 dollars by NREL's WOMBAT 0.13.5. Minor and major repairs are each summed over
    the subsystems, with their mean hours and parts."
  - "Assumed: the site and layout, each failure's effect, teams, the port, the other vessels and all other money."

farm:
  layout: floating_layout.csv  # made up
  distance_to_port_km: 60
  loss_fraction: 0.08
  turbine: {power_curve: nrel_15mw, hub_height_m: 150}

weather:
  record: builtin:moray_firth

failures:
  minor_repair: {rate_per_year: 3.125, work_hours: 14.5, parts_cost: 1560, technicians: 2, vessel: [ctv, helicopter]}
  major_repair: {rate_per_year: 0.605, work_hours: 33, parts_cost: 7300, technicians: 3, vessel: ctv}

  converter_replacement: &tow
    {rate_per_year: 0.077, work_hours: 170, parts_cost: 60260, tow_to_port: true, technicians: 0, vessel: tugs}
  generator_replacement: {<<: *tow, rate_per_year: 0.009, work_hours: 244, parts_cost: 259118, lead_time_days: 90}
  shaft_replacement: {<<: *tow, rate_per_year: 0.009, work_hours: 144, parts_cost: 254188, lead_time_days: 90}
  blade_replacement: {<<: *tow, rate_per_year: 0.001, work_hours: 864, parts_cost: 487559, lead_time_days: 90}

  # For all the lines of one floater. With rates for one line, add `units: 3`.
  marine_growth:
    {asset: mooring, rate_per_year: 0.12, work_hours: 40, parts_cost: 1643, technicians: 3, vessel: ctv, effect: run_on}
  mooring_line_repair: &mooring
    {asset: mooring, rate_per_year: 0.015, work_hours: 240, parts_cost: 21913, technicians: 0, vessel: anchor_handler}
  mooring_line_replacement: {<<: *mooring, rate_per_year: 0.0125, work_hours: 360, parts_cost: 147911}
  anchor_repair: {<<: *mooring, rate_per_year: 0.015, parts_cost: 82173}
  anchor_replacement: {<<: *mooring, rate_per_year: 0.0125, work_hours: 360, parts_cost: 560966}
  array_cable_repair: {<<: *mooring, asset: array_cable, rate_per_year: 0.025, parts_cost: 41086}
  export_cable_repair: {<<: *mooring, asset: export_cable, rate_per_year: 0.02, work_hours: 60, parts_cost: 41086}

maintenance:
  turbine_inspection: {every_years: 1, work_hours: 24, parts_cost: 1643, technicians: 3, vessel: ctv, months: [5, 6, 7, 8]}
  hull_inspection:
    {asset: foundation, every_years: 1, work_hours: 24, parts_cost: 657, technicians: 2, vessel: ctv, months: [5, 6, 7, 8]}

technicians:  # assumed
  count: 6
  annual_cost: 102500
  seasonal:
    summer: {months: [5, 6, 7, 8], count: 4, monthly_cost: 11000}

vessels:  # assumed
  ctv:
    seats: 12
    speed_knots: 24
    field_speed_knots: 12
    transfer_hours: 0.25
    limits: {wave_height_m: 1.75}
    transit_limits: {wave_height_m: 2.5}
    slowdown: {wave_height_m: [1, 2.5], speed_fraction: [1, 0.6]}
    day_rate: 3200
    fuel: {transit_litres_per_hour: 320, working_litres_per_hour: 60}
    charter: {strategy: long_term}
  helicopter:  # goes when the boat cannot
    seats: 4
    speed_knots: 130
    transfer_hours: 0.15
    waits_at_farm: false
    limits: {wave_height_m: 4, wind_speed_ms: 20}
    day_rate: 1500
    transit_hour_rate: 2500
    charter: {strategy: long_term}
  tugs:
    speed_knots: 12
    shift: {start_hour: 0, end_hour: 24}
    tow: {speed_knots: 5, disconnect_hours: 2, reconnect_hours: 4, tugs: 2}
    limits: {wave_height_m: 2}
    day_rate: 30000
    charter: {strategy: fix_on_fail, mobilisation_days: 7, mobilisation_cost: 100000}
  anchor_handler:
    speed_knots: 12
    min_work_hours: 8
    stays_on_site: true
    shift: {start_hour: 0, end_hour: 24}
    limits: {wave_height_m: 3}
    day_rate: 60000
    charter: {strategy: fix_on_fail, mobilisation_days: 14, mobilisation_cost: 300000}

port:  # assumed
  quay_slots: 1
  shift: {start_hour: 6, end_hour: 22}
  annual_fee: 300000
  fee_per_call: 150000
  fee_per_day: 20000
  cost_per_work_hour: 600

economics:  # assumed
  price_per_mwh: 160
  discount_rate: 0.07
  fuel_price_per_litre: 0.9
  annual_fixed_costs: {administration: 3000000, insurance: 3200000}

monte_carlo: {replicates: 100}
