"""Tables in, PDF and PNG out. Internal."""
