"""Weather: readers, the hourly record, generators and window search. Internal."""
