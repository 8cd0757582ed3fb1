# Activity flowcharts. Steps run downwards unless `next`, or a condition's answer under `go`, leads elsewhere.
# The activities, hours and paths of foundation_installation and load_out are Table 7 of Correia da Fonseca et al.
# (2021), CC BY 4.0. ASSUMED: every other flowchart, all `needs`, and which limits apply and where work may pause.
format: 1
illustrative: true  # every plan warns of this. Remove it once the figures are your own
flowcharts:
  # Installation

  foundation_installation:
    source: Table 7 of Correia da Fonseca et al. (2021)
    needs: {rov: inspection, passengers: 6}
    steps:
      mobilisation: &mobilisation {kind: mobilisation, hours: 48}
      vessel_preparation: &preparation {kind: port, hours: 48}
      load_out: {run: load_out}
      positioning: &positioning {kind: site, hours: 1, limits: positioning}
      which_type: {when: type, go: {pile: place_template, suction_caisson: hoist_caisson, gravity_base: hoist_base}}
      place_template: {kind: site, hours: 2, limits: lifting}
      which_piling: {when: piling, go: {drilling: position_rig, hammering: position_pile, vibro_piling: position_vibro}}
      position_rig: {kind: site, hours: 2, limits: lifting}
      drilling: {kind: site, metres: penetration, metres_per_hour: piling, limits: piling, split_hours: 12}
      lower_pile: {kind: site, hours: 1, limits: lifting}
      flush_and_grout: {kind: site, hours: 1, limits: piling, no_wait: true, next: remove_template}
      position_pile: {kind: site, hours: 1, limits: lifting}
      hammering:
        {kind: site, metres: penetration, metres_per_hour: piling, limits: piling, no_wait: true, next: remove_template}
      position_vibro: {kind: site, hours: 1, limits: lifting}
      vibro_piling: {kind: site, metres: penetration, metres_per_hour: piling, limits: piling, no_wait: true}
      remove_template: {kind: site, hours: 1, limits: lifting, moves: unload, next: deck_empty}
      hoist_caisson: {kind: site, hours: 2, limits: lifting}
      lower_caisson: {kind: site, hours: 1, limits: lifting, no_wait: true}
      sink_by_weight: {kind: site, hours: 2, limits: piling, no_wait: true}
      which_rov: {when: rov, go: {work: pump_with_rov}}
      pump_caisson: {kind: site, hours: 2, limits: subsea}
      undock_pump: {kind: site, hours: 1, limits: subsea, moves: unload, next: deck_empty}
      pump_with_rov: {kind: site, hours: 2, limits: subsea}
      undock_rov: {kind: site, hours: 0.2, limits: subsea, moves: unload, next: deck_empty}
      hoist_base: {kind: site, hours: 2, limits: lifting}
      lower_base: {kind: site, hours: 1, limits: lifting, no_wait: true, moves: unload}
      deck_empty: &deck_empty {when: deck_empty, go: {yes: transit_to_port}}
      transit_to_next: &to_next {kind: transit, hours: 0.2, limits: transit, next: positioning}
      transit_to_port: &transit {kind: transit, hours: transit, limits: transit}
      all_loaded: &another_trip {when: all_loaded, go: {no: vessel_preparation}}
      demobilisation: *mobilisation

  mooring_installation:
    needs: {rov: work, dp_class: 1, passengers: 6}
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *preparation
      load_out: {run: load_out}
      positioning: *positioning
      lower_anchor: {kind: site, hours: 2, limits: deck_work}
      pay_out_line: {kind: site, hours: 2, limits: deck_work, no_wait: true}
      set_anchor: {kind: site, hours: 2, limits: deck_work, no_wait: true}
      buoy_off_and_survey: {kind: site, hours: 1, limits: subsea, no_wait: true, moves: unload}
      deck_empty: *deck_empty
      transit_to_next: *to_next
      transit_to_port: *transit
      all_loaded: *another_trip
      demobilisation: *mobilisation

  support_structure_installation:
    needs: {passengers: 6}
    steps: {all: {run: place_structures}}

  collection_point_installation:
    needs: {rov: inspection, passengers: 6}
    steps: {all: {run: place_structures}}

  export_cable_installation:
    needs: &cable_needs {rov: work, dp_class: 2, passengers: 20}
    steps: {all: {run: lay_cables}}

  array_cable_installation:
    needs: *cable_needs
    steps: {all: {run: lay_cables}}

  post_lay_burial:
    needs: {rov: inspection, dp_class: 2, passengers: 12}
    steps: {all: {run: bury_each}}

  external_protection_installation:
    needs: {rov: inspection, dp_class: 1}
    steps:
      mobilisation: *mobilisation
      vessel_preparation: &short_preparation {kind: port, hours: 12}
      which_type: {when: type, go: {rock: load_rock}}
      load_mattress: {kind: port, hours: 0.25, moves: load, next: deck_full}
      load_rock: {kind: port, hours: 2, moves: load}
      deck_full: &sail_if_full {when: deck_full, go: {yes: transit_to_site}}
      more_to_load: {when: all_loaded, go: {no: which_type}}
      transit_to_site: *transit
      positioning: {kind: site, hours: 0.5, limits: positioning}
      which_work: {when: type, go: {rock: place_rock}}
      place_mattress: {kind: site, hours: 1, limits: lifting, moves: unload, next: deck_empty}
      place_rock: {kind: site, hours: 4, limits: subsea, moves: unload}
      deck_empty: *deck_empty
      transit_to_next: *to_next
      transit_to_port: *transit
      all_loaded: *another_trip
      demobilisation: *mobilisation

  device_installation:
    needs: &device_needs {rov: inspection, passengers: 6}
    steps: {all: {run: place_structures}}

  # Maintenance

  topside_inspection:
    needs: {passengers: 4}
    steps:
      mobilisation: &short_mobilisation {kind: mobilisation, hours: 12}
      transit_to_site: *transit
      inspection: {kind: site, hours: 4, limits: transfer, moves: load}
      round_done: &home_if_full {when: deck_full, go: {yes: transit_to_port}}
      none_left: &home_if_done {when: all_loaded, go: {yes: transit_to_port}}
      transit_to_next: {<<: *to_next, next: inspection}
      transit_to_port: {<<: *transit, moves: unload_all}
      all_done: {when: all_loaded, go: {yes: demobilisation}}
      rest_in_port: {kind: port, hours: 12, next: transit_to_site}
      demobilisation: *short_mobilisation

  underwater_inspection: &survey
    needs: {rov: inspection, dp_class: 1, passengers: 4}
    steps: {all: {run: survey_each}}
  mooring_inspection: *survey
  array_cable_inspection: *survey
  export_cable_inspection: *survey

  device_retrieval:
    needs: *device_needs
    steps: {all: {run: remove_structures}}

  device_repair_at_port:
    steps:
      move_to_workshop: {kind: port, hours: 4, moves: load}
      repair: {kind: port, hours: work, moves: unload}

  device_redeployment:
    needs: *device_needs
    steps: {all: {run: place_structures}}

  device_repair_on_site:
    needs: {passengers: 4}
    steps:
      mobilisation: *short_mobilisation
      load_spares: {kind: port, hours: 2, moves: load}
      transit_to_site: *transit
      arrive: {run: jack}
      repair: {kind: site, hours: work, limits: lifting, split_hours: 12, moves: unload}
      leave: {run: jack}
      transit_to_port: *transit
      demobilisation: *short_mobilisation

  mooring_line_replacement:
    needs: {rov: work, dp_class: 1, passengers: 6}
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      load_out: {run: load_out}
      positioning: *positioning
      recover_line: {kind: site, hours: 4, limits: deck_work}
      replace_line: {kind: site, hours: work, limits: deck_work, split_hours: 12, moves: unload}
      transit_to_port: *transit
      demobilisation: *mobilisation

  array_cable_replacement: &cable_repair
    needs: *cable_needs
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      spool_cable: &spool {kind: port, metres: length, metres_per_hour: 600, moves: load}
      transit_to_site: *transit
      positioning: *positioning
      find_and_cut: {kind: site, hours: 6, limits: subsea}
      recover_cable: {kind: site, metres: length, metres_per_hour: 300, limits: cable_laying, split_hours: 12}
      lay: {run: lay_one_cable}
      joint_or_terminate: {kind: site, hours: work, limits: deck_work, split_hours: 24, moves: unload}
      transit_to_port: *transit
      demobilisation: *mobilisation
  export_cable_repair: *cable_repair

  # Decommissioning

  device_removal: &removal
    needs: *device_needs
    steps: {all: {run: remove_structures}}
  collection_point_removal: *removal
  support_structure_removal:
    needs: {passengers: 6}
    steps: {all: {run: remove_structures}}
  mooring_removal:
    needs: {rov: work, dp_class: 1, passengers: 6}
    steps: {all: {run: remove_structures}}
  foundation_removal:
    needs: {rov: work, passengers: 6}
    steps: {all: {run: remove_structures}}

  # Parts that the operations above run

  load_out:
    source: Table 7 of Correia da Fonseca et al. (2021)
    steps:
      which_transport: {when: transport, go: {wet: which_launch}}
      which_load_out: {when: load_out, go: {skidded: place_on_rails, railed: place_on_rails}}
      lift_onto_deck: {kind: port, hours: 3, per_lift: true, moves: load, next: deck_full}
      place_on_rails: {kind: port, hours: 2}
      move_onto_deck: {kind: port, hours: 2, moves: load}
      deck_full: {when: deck_full, go: {yes: seafastening}}
      quay_empty: {when: all_loaded, go: {no: which_load_out}}
      seafastening: {kind: port, hours: 1}
      transit_to_site: {<<: *transit, next: end}
      which_launch: {when: load_out, go: {float: flood_dry_dock, skidded: place_on_slipway, railed: place_on_slipway}}
      lift_into_water: {kind: port, hours: 2, next: tow_to_site}
      place_on_slipway: {kind: port, hours: 2}
      push_into_water: {kind: port, hours: 2, next: tow_to_site}
      flood_dry_dock: {kind: port, hours: 6}
      tow_to_site: {kind: transit, hours: tow, limits: tow, moves: load}

  jack:
    steps:
      has_legs: {when: jack_up, go: {no: end}}
      jacking: {kind: site, hours: 3, limits: jacking}

  lift_pieces:
    steps:
      which_position: {when: position, go: {floating: sea_lift, submerged: sea_lift}}
      has_legs: {when: jack_up, go: {yes: lift_jacked_up}}
      which_type: {when: type, go: {device: lift_afloat}}
      sea_lift: {kind: site, hours: 3, per_lift: true, limits: lifting, next: end}
      lift_afloat: {kind: site, hours: 3, per_lift: true, limits: high_lift_afloat, next: end}
      lift_jacked_up: {kind: site, hours: 3, per_lift: true, limits: high_lift_jacked_up}

  place_structures:
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      load_out: {run: load_out}
      positioning: *positioning
      arrive: {run: jack}
      which_transport: {when: transport, go: {wet: which_position}}
      lift: {run: lift_pieces}
      which_position: {when: position, go: {floating: hook_up}}
      lower_if_towed: {when: transport, go: {dry: fasten}}
      ballast_down: {kind: site, hours: 6, limits: hook_up}
      fasten: {kind: site, hours: 4, limits: transfer, moves: unload, next: leave}
      hook_up: {kind: site, hours: 6, limits: hook_up, moves: unload}
      leave: {run: jack}
      deck_empty: *deck_empty
      transit_to_next: *to_next
      transit_to_port: *transit
      all_loaded: *another_trip
      demobilisation: *mobilisation

  remove_structures:
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      transit_to_site: *transit
      positioning: *positioning
      arrive: {run: jack}
      which_type: {when: type, go: {pile: cut_pile, mooring: recover_mooring}}
      disconnect: {kind: site, hours: 4, limits: deck_work, next: which_transport}
      recover_mooring: {kind: site, hours: 5, limits: deck_work, moves: load, next: deck_full}
      cut_pile: {kind: site, hours: 12, limits: subsea}
      which_transport: {when: transport, go: {wet: rig_tow}}
      lift: {run: lift_pieces}
      seafastening: {kind: site, hours: 1, limits: transfer, moves: load}
      leave: {run: jack}
      deck_full: *home_if_full
      none_left: *home_if_done
      transit_to_next: *to_next
      transit_to_port: *transit
      unload: {kind: port, hours: 2, per_lift: true, moves: unload}
      deck_empty: {when: deck_empty, go: {no: unload, yes: all_loaded}}
      rig_tow: {kind: site, hours: 2, limits: hook_up, moves: load}
      leave_with_tow: {run: jack}
      tow_to_port: {kind: transit, hours: tow, limits: tow}
      take_out_of_water: {kind: port, hours: 4, moves: unload}
      all_loaded: *another_trip
      demobilisation: *mobilisation

  lay_one_cable:
    steps:
      lay_and_bury: {kind: site, metres: buried_length, metres_per_hour: burial, limits: cable_laying, split_hours: 12}
      surface_lay:
        {kind: site, metres: unburied_length, metres_per_hour: surface_lay, limits: cable_laying, split_hours: 12}

  lay_cables:
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      spool_cable: *spool
      deck_full: *sail_if_full
      more_to_load: {when: all_loaded, go: {no: spool_cable}}
      transit_to_site: *transit
      positioning: *positioning
      which_type: {when: type, go: {array_cable: first_end}}
      which_landfall: {when: landfall, go: {hdd: pull_through_duct}}
      pull_into_trench: {kind: site, hours: 12, limits: hook_up, next: lay}
      pull_through_duct: {kind: site, hours: 8, limits: hook_up, next: lay}
      first_end: {kind: site, hours: 4, limits: deck_work}
      lay: {run: lay_one_cable}
      second_end: {kind: site, hours: 4, limits: deck_work, moves: unload}
      deck_empty: *deck_empty
      transit_to_next: *to_next
      transit_to_port: *transit
      all_loaded: *another_trip
      demobilisation: *mobilisation

  bury_each:
    steps:
      mobilisation: *mobilisation
      vessel_preparation: *short_preparation
      transit_to_site: *transit
      positioning: *positioning
      launch_tool: {kind: site, hours: 1, limits: deck_work}
      bury: {kind: site, metres: buried_length, metres_per_hour: burial, limits: subsea, split_hours: 6}
      recover_tool: {kind: site, hours: 1, limits: deck_work, moves: load}
      round_done: *home_if_full
      none_left: *home_if_done
      transit_to_next: *to_next
      transit_to_port: {<<: *transit, moves: unload_all}
      all_loaded: *another_trip
      demobilisation: *mobilisation

  survey_each:
    steps:
      mobilisation: *short_mobilisation
      vessel_preparation: {kind: port, hours: 6}
      transit_to_site: *transit
      positioning: {kind: site, hours: 0.5, limits: positioning}
      which_type: {when: type, go: {array_cable: survey_route, export_cable: survey_route}}
      inspect: {kind: site, hours: 3, limits: subsea, moves: load, next: round_done}
      survey_route: {kind: site, metres: length, metres_per_hour: 1000, limits: subsea, split_hours: 6, moves: load}
      round_done: *home_if_full
      none_left: *home_if_done
      transit_to_next: *to_next
      transit_to_port: {<<: *transit, moves: unload_all}
      all_loaded: *another_trip
      demobilisation: *short_mobilisation
