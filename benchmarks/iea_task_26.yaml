# The IEA Wind Task 26 case (Smart et al., 2016), as reported by Hammond and Cooperman (2021).
# What their tables leave out is from the same case in WOMBAT 0.13.5, or is marked as assumed.
format: 1
name: IEA Wind Task 26
currency: EUR
lifetime_years: 20

farm:
  turbines: 100
  distance_to_port_km: 40
  utc_offset_hours: 0
  layout: {turbines_per_string: 6, spacing_km: 1.125}
  turbine:
    power_curve:
      wind_speed_ms: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 25]
      power_kw: [42, 187, 403, 709, 1127, 1675, 2372, 3122, 3799, 4000, 4000]

weather:
  record: builtin:moray_firth  # the benchmark puts Horns Rev 3 here
  source: hindcast

failures:
  remote_reset: {rate_per_year: 7, work_hours: 2}
  manual_reset: {rate_per_year: 5, work_hours: 3, technicians: 2, vessel: ctv, parts_cost: 238}
  minor_repair: {rate_per_year: 3, work_hours: 7.5, technicians: 3, vessel: ctv, parts_cost: 5279}
  major_repair: {rate_per_year: 0.3, work_hours: 30, technicians: 4, vessel: ctv, parts_cost: 29230}
  major_replacement: {rate_per_year: 0.11, work_hours: 42, technicians: 0, vessel: hlv, parts_cost: 441373}
  # The effects of these four are assumed.
  scour_repair:
    {asset: foundation, rate_per_year: 0.023, work_hours: 8, technicians: 0, vessel: dsv, parts_cost: 5000, effect: run_on}
  small_transformer_repair:
    {asset: substation, rate_per_year: 0.9, work_hours: 8, technicians: 3, vessel: ctv, parts_cost: 5000, effect: run_on}
  large_transformer_repair:
    {asset: substation, rate_per_year: 0.1, work_hours: 48, technicians: 4, vessel: ctv, parts_cost: 250000,
     effect: derate, derate_to_fraction: 0.5}
  cable_replacement:
    {asset: array_cable, rate_per_year: 0.0004, work_hours: 32, technicians: 0, vessel: clv, parts_cost: 350000}

maintenance:
  annual_service: {every_years: 1, work_hours: 50, technicians: 3, vessel: ctv, parts_cost: 4385}
  substation_inspection: {asset: substation, every_years: 0.25, work_hours: 30, technicians: 3, vessel: ctv}
  structure_inspection: {asset: foundation, every_years: 1, work_hours: 4, technicians: 2, vessel: ctv}

technicians:
  count: 30
  annual_cost: 100000
  shift: {start_hour: 7, end_hour: 18}

vessels:
  ctv:
    count: 3
    seats: 12  # assumed
    speed_knots: 22
    transfer_hours: 0.25
    limits: {wave_height_m: 2, wind_speed_ms: 16}
    day_rate: 3500
    charter: {strategy: long_term}
  dsv:
    speed_knots: 16
    stays_on_site: true
    limits: {wave_height_m: 2}
    day_rate: 75000
    charter: {strategy: fix_on_fail, days: 4, mobilisation_days: 15, mobilisation_cost: 225000}
  hlv:
    speed_knots: 7
    stays_on_site: true
    shift: {start_hour: 0, end_hour: 24}
    limits: {wave_height_m: 2, wind_speed_ms: 10}
    day_rate: 140000
    charter: {strategy: fix_on_fail, days: 20, mobilisation_days: 60, mobilisation_cost: 500000}
  clv:
    speed_knots: 14
    stays_on_site: true
    limits: {wave_height_m: 1}
    day_rate: 100000
    charter: {strategy: fix_on_fail, days: 10, mobilisation_days: 30, mobilisation_cost: 550000}

economics:
  price_per_mwh: 0
