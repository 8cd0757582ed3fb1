"""Turn a WOMBAT 0.13 project into a scenario."""
