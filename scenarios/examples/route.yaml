# The reference farm, with crew boats that meet other weather on the way than at the farm.
# Set it beside the plain farm with `compare reference_farm.yaml route.yaml`.
format: 1
extends: reference_farm.yaml
name: Reference farm with a route

assumptions:
  - "The inputs are those of Dinwoodie et al. (2015), as reported by Hammond and Cooperman (2021)."
  - "Assumed: the seats, the price, the site, and the route, whose weather is the farm's times a factor."

weather:
  route:  # from the port outward. Give each stretch a record of its own if you have one
    - {until_km: 20, wave_height_factor: 0.6}  # sheltered
    - {until_km: 30, wave_height_factor: 1.2}  # off a headland
