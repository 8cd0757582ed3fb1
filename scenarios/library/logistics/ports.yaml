# ILLUSTRATIVE: kinds of terminal with assumed figures. None of them is a real port.
# A project considers those that it gives a distance to, in site.port_distances_km.
format: 1
illustrative: true  # every plan warns of this. Remove it once the figures are your own
ports:
  service_harbour:
    {draught_m: 5.5, entrance_width_m: 40, quay_length_m: 80, area_m2: 3000, quay_strength_t_per_m2: 3, crane_t: 30,
     slipway: true}
  cargo_quay:
    {draught_m: 10, entrance_width_m: 90, quay_length_m: 250, area_m2: 40000, quay_strength_t_per_m2: 8, crane_t: 200,
     takes_jack_ups: true}
  dry_dock:
    {draught_m: 11, entrance_width_m: 60, quay_length_m: 300, area_m2: 18000, quay_strength_t_per_m2: 10, crane_t: 400,
     dry_dock: true, slipway: true, experienced: true}
  deep_water_terminal:
    {draught_m: 18, entrance_width_m: 200, quay_length_m: 500, area_m2: 200000, quay_strength_t_per_m2: 20,
     crane_t: 1000, takes_jack_ups: true, experienced: true}
