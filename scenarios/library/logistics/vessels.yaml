# ILLUSTRATIVE: classes of vessel with assumed figures. None of them is a real ship.
# Without a day_rate, a vessel is priced by the charter curve of its type.
# Sizes marked * are those that Table 14 of Correia da Fonseca et al. (2021) implies, with their power.
format: 1
illustrative: true  # every plan warns of this. Remove it once the figures are your own
vessels:
  tug_32t:  # *
    {type: tug, length_m: 26, beam_m: 9, draught_m: 3.8, speed_knots: 11, power_kw: 1880,
     bollard_pull_t: 32, deck_area_m2: 50, cargo_t: 30, passengers: 6}
  tug_60t:
    {type: tug, length_m: 32, beam_m: 11, draught_m: 4.8, speed_knots: 12, power_kw: 3600,
     bollard_pull_t: 60, deck_area_m2: 90, cargo_t: 80, passengers: 8}
  tug_80t:
    {type: tug, length_m: 38, beam_m: 13, draught_m: 5.5, speed_knots: 12, power_kw: 5000,
     bollard_pull_t: 80, deck_area_m2: 130, cargo_t: 120, passengers: 10}
  multicat_26m:
    {type: multicat, length_m: 26, beam_m: 11, draught_m: 2.5, speed_knots: 9, power_kw: 1800,
     bollard_pull_t: 30, crane_t: 25, deck_area_m2: 140, deck_strength_t_per_m2: 5, cargo_t: 100, dp_class: 1,
     passengers: 6, limits: {wave_height_m: 2}, standby_limits: {wave_height_m: 2.5}, max_wait_hours: 12}
  anchor_handler_150t:  # *
    {type: anchor_handler, length_m: 70, beam_m: 16, draught_m: 6, speed_knots: 12, power_kw: 9000,
     bollard_pull_t: 150, crane_t: 10, deck_area_m2: 500, deck_strength_t_per_m2: 7, cargo_t: 900, dp_class: 2,
     passengers: 20}
  anchor_handler_250t:
    {type: anchor_handler, length_m: 88, beam_m: 21, draught_m: 7.5, speed_knots: 13, power_kw: 16000,
     bollard_pull_t: 250, crane_t: 100, deck_area_m2: 750, deck_strength_t_per_m2: 10, cargo_t: 1600, dp_class: 2,
     passengers: 35}
  cable_layer_1700t:  # *
    {type: cable_layer, length_m: 95, beam_m: 20, draught_m: 6, speed_knots: 12, power_kw: 10165,
     cable_storage_t: 1700, cable_storage_m3: 700, crane_t: 25, deck_area_m2: 600, cargo_t: 600, dp_class: 2,
     passengers: 50, standby_limits: {wave_height_m: 4.5}, max_wait_hours: 120}
  cable_layer_5000t:
    {type: cable_layer, length_m: 125, beam_m: 28, draught_m: 7, speed_knots: 12, power_kw: 13000,
     cable_storage_t: 5000, cable_storage_m3: 2000, crane_t: 50, deck_area_m2: 1200, cargo_t: 1500, dp_class: 2,
     passengers: 80, standby_limits: {wave_height_m: 5.5}, max_wait_hours: 168}
  crew_boat_24m:
    {type: crew_transfer, length_m: 24, beam_m: 8, draught_m: 1.6, speed_knots: 22, power_kw: 1800,
     deck_area_m2: 50, cargo_t: 10, passengers: 12, limits: {wave_height_m: 1.75}, endurance_hours: 12,
     max_wait_hours: 2}
  dive_support_70m:
    {type: dive_support, length_m: 70, beam_m: 16, draught_m: 5, speed_knots: 12, power_kw: 5000,
     crane_t: 50, deck_area_m2: 450, deck_strength_t_per_m2: 5, cargo_t: 600, dp_class: 2, passengers: 40}
  survey_40m:
    {type: survey, length_m: 40, beam_m: 10, draught_m: 3.5, speed_knots: 11, power_kw: 1500,
     crane_t: 5, deck_area_m2: 90, cargo_t: 40, dp_class: 1, passengers: 12}
  guard_12kn:
    {type: guard, length_m: 24, beam_m: 7, draught_m: 3, speed_knots: 12, power_kw: 600}
  barge_90m:
    {type: barge, length_m: 90, beam_m: 27, draught_m: 4.5, speed_knots: 5, power_kw: 0,
     deck_area_m2: 2300, deck_strength_t_per_m2: 15, cargo_t: 8000}
  jack_up_500t:
    {type: jack_up, length_m: 90, beam_m: 36, draught_m: 4.5, speed_knots: 8, power_kw: 7000, crane_t: 500,
     hook_height_m: 90, deck_area_m2: 1600, deck_strength_t_per_m2: 8, cargo_t: 2000, dp_class: 2, passengers: 50,
     max_water_depth_m: 40, standby_limits: {wave_height_m: 7, wind_speed_ms: 30}, max_wait_hours: 336}
  jack_up_900t:
    {type: jack_up, length_m: 130, beam_m: 39, draught_m: 5.8, speed_knots: 11, power_kw: 14000, crane_t: 900,
     hook_height_m: 120, deck_area_m2: 3200, deck_strength_t_per_m2: 10, cargo_t: 6000, dp_class: 2, passengers: 70,
     max_water_depth_m: 50, standby_limits: {wave_height_m: 9, wind_speed_ms: 35}, max_wait_hours: 336}
  jack_up_1500t:
    {type: jack_up, length_m: 150, beam_m: 45, draught_m: 7, speed_knots: 11, power_kw: 20000, crane_t: 1500,
     hook_height_m: 150, deck_area_m2: 4500, deck_strength_t_per_m2: 15, cargo_t: 9000, dp_class: 2, passengers: 90,
     max_water_depth_m: 65, standby_limits: {wave_height_m: 9, wind_speed_ms: 35}, max_wait_hours: 336}
  crane_vessel_250t:
    {type: crane_vessel, length_m: 100, beam_m: 22, draught_m: 6.5, speed_knots: 12, power_kw: 8000, crane_t: 250,
     hook_height_m: 40, deck_area_m2: 1000, deck_strength_t_per_m2: 10, cargo_t: 2500, dp_class: 2, passengers: 60}
  crane_vessel_2500t:
    {type: crane_vessel, length_m: 180, beam_m: 46, draught_m: 8.5, speed_knots: 12, power_kw: 28000, crane_t: 2500,
     hook_height_m: 125, deck_area_m2: 5000, deck_strength_t_per_m2: 15, cargo_t: 12000, dp_class: 3, passengers: 150,
     standby_limits: {wave_height_m: 5}, max_wait_hours: 120}
  crane_barge_1800t:
    {type: crane_barge, length_m: 100, beam_m: 36, draught_m: 4.5, speed_knots: 5, power_kw: 3000, crane_t: 1800,
     hook_height_m: 80, deck_area_m2: 1200, deck_strength_t_per_m2: 10, cargo_t: 3000, passengers: 40,
     limits: {wave_height_m: 1.25}, standby_limits: {wave_height_m: 2}, max_wait_hours: 24}
  supply_800m2:
    {type: platform_supply, length_m: 82, beam_m: 18, draught_m: 6, speed_knots: 12, power_kw: 6000,
     crane_t: 10, deck_area_m2: 800, deck_strength_t_per_m2: 5, cargo_t: 2000, dp_class: 2, passengers: 20}
  rock_dumper_10000t:
    {type: rock_dumper, length_m: 135, beam_m: 28, draught_m: 7.5, speed_knots: 12, power_kw: 11000,
     cargo_t: 10000, deck_area_m2: 300, dp_class: 2, passengers: 30}
  service_vessel_50:
    {type: sov_gangway, length_m: 80, beam_m: 18, draught_m: 5.5, speed_knots: 12, power_kw: 6000,
     crane_t: 10, deck_area_m2: 350, deck_strength_t_per_m2: 5, cargo_t: 500, dp_class: 2, passengers: 50,
     standby_limits: {wave_height_m: 5}, max_wait_hours: 168}
  semi_submersible_160m:
    {type: semi_submersible, length_m: 160, beam_m: 40, draught_m: 8.5, speed_knots: 12, power_kw: 10000,
     deck_area_m2: 5000, deck_strength_t_per_m2: 18, cargo_t: 20000, dp_class: 2, passengers: 20, submersible: true,
     day_rate: 60000, currency: EUR}
