"""The marine operation planner, after Correia da Fonseca, Amaral and Chainho (2021)."""
