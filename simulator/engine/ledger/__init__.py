"""From what happened in a lifetime to its hours, energy and money."""
