"""Wind speed at another height."""

from math import log


def power_law_ratio(from_height_m: float, to_height_m: float, exponent: float) -> float:
    """v(z₂) / v(z₁) = (z₂ / z₁)^exponent."""
    return (to_height_m / from_height_m) ** exponent


def log_law_ratio(from_height_m: float, to_height_m: float, roughness_m: float) -> float:
    """v(z₂) / v(z₁) = ln(z₂ / z₀) / ln(z₁ / z₀), for neutral air over a surface of roughness z₀."""
    return log(to_height_m / roughness_m) / log(from_height_m / roughness_m)
