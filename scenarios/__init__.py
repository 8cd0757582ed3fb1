"""What the user writes: the schema, loading and overrides. Internal."""
