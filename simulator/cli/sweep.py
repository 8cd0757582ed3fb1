from simulator.cli.studies import study_command

sweep = study_command("sweep", "Simulate a grid, list or sample of values of any scenario keys.")
