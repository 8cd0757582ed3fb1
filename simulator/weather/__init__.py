"""Work on a met-ocean record: read it, correct it, assess access, and model it."""
