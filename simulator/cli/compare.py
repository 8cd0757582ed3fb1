from simulator.cli.studies import study_command

compare = study_command("compare", "Compare strategies on the same weather and failures.", several_files=True)
