"""Many lifetimes: Monte Carlo runs and their result folders. Internal."""
