# ILLUSTRATIVE: classes of equipment with assumed figures and rates, crews included. None is a real product.
format: 1
illustrative: true  # every plan warns of this. Remove it once the figures are your own
equipment:
  inspection_rov:
    {type: rov, rov_class: inspection, max_water_depth_m: 300, mass_t: 3, deck_area_m2: 20,
     day_rate: 4000, half_day_rate: 2500, currency: EUR}
  work_rov:
    {type: rov, rov_class: work, max_water_depth_m: 2000, mass_t: 25, deck_area_m2: 70,
     day_rate: 8000, half_day_rate: 5000, currency: EUR}
  air_divers:
    {type: divers, max_water_depth_m: 40, mass_t: 8, deck_area_m2: 30, day_rate: 7000, currency: EUR}
  small_hammer:
    {type: piling, method: hammering, min_diameter_m: 0.7, max_diameter_m: 3, max_penetration_m: 60,
     max_water_depth_m: 300, mass_t: 120, deck_area_m2: 80, day_rate: 10000, currency: EUR}
  large_hammer:
    {type: piling, method: hammering, min_diameter_m: 3, max_diameter_m: 9, max_penetration_m: 60,
     max_water_depth_m: 80, mass_t: 450, deck_area_m2: 200, day_rate: 25000, currency: EUR}
  vibro_driver:
    {type: piling, method: vibro_piling, min_diameter_m: 0.5, max_diameter_m: 4, max_penetration_m: 30,
     max_water_depth_m: 100, mass_t: 60, deck_area_m2: 60, day_rate: 9000, currency: EUR}
  drill_rig:
    {type: piling, method: drilling, min_diameter_m: 0.5, max_diameter_m: 7, max_penetration_m: 50,
     max_water_depth_m: 100, mass_t: 200, deck_area_m2: 200, day_rate: 30000, currency: EUR}
  plough:
    {type: burial, method: ploughing, max_burial_depth_m: 3, max_diameter_m: 0.3, bend_radius_m: 4,
     max_water_depth_m: 500, mass_t: 40, deck_area_m2: 100, day_rate: 6000, currency: EUR}
  jet_trencher:
    {type: burial, method: jetting, max_burial_depth_m: 2.5, max_diameter_m: 0.3, bend_radius_m: 4,
     max_water_depth_m: 1000, mass_t: 25, deck_area_m2: 90, day_rate: 10000, currency: EUR}
  chain_cutter:
    {type: burial, method: cutting, max_burial_depth_m: 2, max_diameter_m: 0.3, bend_radius_m: 3.5,
     max_water_depth_m: 500, mass_t: 60, deck_area_m2: 120, day_rate: 15000, currency: EUR}
  dredge:
    {type: burial, method: dredging, max_burial_depth_m: 4, max_diameter_m: 0.5, bend_radius_m: 10,
     max_water_depth_m: 100, mass_t: 20, deck_area_m2: 80, day_rate: 8000, currency: EUR}
