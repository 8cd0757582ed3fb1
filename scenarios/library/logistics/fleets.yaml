# Vessel combinations. vc_001 to vc_012 are Table 6 of Correia da Fonseca et al. (2021), CC BY 4.0, which gives them
# for installing a device. Their use for other structures, and every other combination, is assumed.
format: 1
fleets:
  vc_001:
    operations: &structures
      [foundation_installation, support_structure_installation, collection_point_installation, device_installation,
       device_retrieval, device_redeployment,
       device_removal, collection_point_removal, support_structure_removal, foundation_removal]
    main: crane_vessel
  vc_002: {operations: *structures, main: jack_up}
  vc_003: {operations: *structures, main: sov_gangway}
  vc_004: {operations: *structures, main: anchor_handler}
  vc_005: {operations: *structures, transport: dry_tow, main: crane_barge, tow: {types: tug}}
  vc_006: {operations: *structures, transport: dry_tow, main: barge, tow: {types: tug}}
  vc_007: {operations: *structures, main: semi_submersible, support: &multicat {types: multicat}}
  vc_008: {operations: *structures, transport: wet_tow, tow: {types: anchor_handler}}
  vc_009: {operations: *structures, transport: wet_tow, tow: {types: &tugs [anchor_handler, tug], count: 2}}
  vc_010: {operations: *structures, transport: wet_tow, tow: {types: *tugs}, support: *multicat}
  vc_011: {operations: *structures, transport: wet_tow, tow: {types: *tugs, count: 2}, support: *multicat}
  vc_012: {operations: *structures, transport: wet_tow, tow: {types: *tugs, count: 3}, support: *multicat}

  tow_to_crane:
    operations: *structures
    components: [pile, suction_caisson, support_structure]
    transport: wet_tow
    main: [crane_vessel, jack_up]
    tow: {types: *tugs}
  anchor_handling:
    operations: [mooring_installation, mooring_line_replacement, mooring_removal]
    main: [anchor_handler, multicat]
  cable_laying:
    operations: &cables
      [export_cable_installation, array_cable_installation, array_cable_replacement, export_cable_repair]
    main: cable_layer
  guarded_cable_laying: {operations: *cables, main: cable_layer, support: {types: guard}}
  trenching: {operations: post_lay_burial, main: [cable_layer, anchor_handler, platform_supply, dive_support]}
  mattress_laying:
    {operations: external_protection_installation, components: mattress, main: [crane_vessel, dive_support, multicat]}
  rock_placing: {operations: external_protection_installation, components: rock, main: rock_dumper}
  crew_transfer: {operations: topside_inspection, main: [crew_transfer, sov_gangway, multicat]}
  surveying:
    operations: [underwater_inspection, mooring_inspection, array_cable_inspection, export_cable_inspection]
    main: [survey, multicat, dive_support]
  repairing:
    operations: device_repair_on_site
    main: [crew_transfer, multicat, sov_gangway, dive_support, crane_vessel, jack_up]
