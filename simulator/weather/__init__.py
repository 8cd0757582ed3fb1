"""Work on a met-ocean record: read it, correct it, assess access, and model it."""

from simulator.weather.records import read_weather

__all__ = ["read_weather"]
