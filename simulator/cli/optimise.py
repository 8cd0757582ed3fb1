from simulator.cli.studies import study_command

optimise = study_command("optimise", "Find the fleet, crew and charter of least cost or least tail risk.")
