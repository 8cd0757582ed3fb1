from simulator.cli.studies import study_command

decide = study_command("decide", "Find the best strategies over the life, as uncertainties come to be known.")
