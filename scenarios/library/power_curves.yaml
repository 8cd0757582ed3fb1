# Power against hub-height wind speed.

# NREL's 5 MW reference turbine, 126 m rotor, from NREL's turbine-models archive. Thinned and rounded.
nrel_5mw:
  wind_speed_ms: [3, 4, 5, 6, 7, 7.5, 8, 9, 10, 10.5, 11, 11.3, 11.4, 25]
  power_kw: [41, 178, 404, 738, 1187, 1461, 1771, 2519, 3448, 3984, 4563, 4930, 5000, 5000]

# NREL's 15 MW turbine of the 2020 Annual Technology Baseline, 240 m rotor, as given in WOMBAT 0.13.5.
nrel_15mw:
  wind_speed_ms: [3, 4, 5, 6, 7, 8, 9, 10, 11, 25]
  power_kw: [0, 720, 1239, 2271, 3817, 5876, 8450, 11536, 15000, 15000]
