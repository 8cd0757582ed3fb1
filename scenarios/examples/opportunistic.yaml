# The main example, with its servicing moved to calm days on which a boat sails anyway.
# Set it beside the main example with `compare north_sea.yaml opportunistic.yaml`.
format: 1
extends: north_sea.yaml
name: North Sea farm, opportunistic

dispatch: opportunistic
