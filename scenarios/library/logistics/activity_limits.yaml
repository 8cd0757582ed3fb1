# ILLUSTRATIVE: assumed weather limits, which the flowcharts name. An activity needs every value strictly below its
# limit. Wind is at 10 m unless wind_height_m says otherwise; wave_period_s and current_speed_ms may be added.
format: 1
illustrative: true  # every plan warns of this. Remove it once the figures are your own
activity_limits:
  standby: {wave_height_m: 3.5, wind_speed_ms: 20}  # waiting on site, for a vessel with no standby_limits
  divers: {wave_height_m: 1.25}                     # all work on site, where divers take part
  transit: {wave_height_m: 3, wind_speed_ms: 18}
  tow: {wave_height_m: 2, wind_speed_ms: 13}
  positioning: {wave_height_m: 2, wind_speed_ms: 15}
  jacking: {wave_height_m: 2, wind_speed_ms: 15}
  lifting: {wave_height_m: 2, wind_speed_ms: 12}
  high_lift_afloat: {wave_height_m: 1, wind_speed_ms: 12, wind_height_m: 100}
  high_lift_jacked_up: {wind_speed_ms: 12, wind_height_m: 100}
  piling: {wave_height_m: 2, wind_speed_ms: 15}
  deck_work: {wave_height_m: 2, wind_speed_ms: 15}
  hook_up: {wave_height_m: 1.5, wind_speed_ms: 12}
  cable_laying: {wave_height_m: 2.5, wind_speed_ms: 15}
  subsea: {wave_height_m: 2.5, wind_speed_ms: 15}
  transfer: {wave_height_m: 2.5, wind_speed_ms: 15}
