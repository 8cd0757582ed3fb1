"""Quantile functions, which turn uniform draws into values of a distribution."""

from math import log, sqrt

import numpy as np

from reliability.intensity import Floats


def uniform(p: Floats, low: float, high: float) -> Floats:
    return low + p * (high - low)


def triangular(p: Floats, low: float, mode: float, high: float) -> Floats:
    rising = low + np.sqrt(p * (high - low) * (mode - low))
    falling = high - np.sqrt((1 - p) * (high - low) * (high - mode))
    return np.where(p * (high - low) < mode - low, rising, falling)


def exponential(p: Floats, mean: float, high: float = np.inf) -> Floats:
    """With the tail above `high` cut off; `mean` is that of the whole distribution."""
    return -mean * np.log1p(p * np.expm1(-high / mean))


def lognormal(p: Floats, mean: float, std: float, high: float = np.inf) -> Floats:
    """With the tail above `high` cut off; `mean` and `std` are those of the whole distribution."""
    from scipy.special import ndtr, ndtri

    sigma = sqrt(log(1 + (std / mean) ** 2))
    mu = log(mean) - sigma**2 / 2
    return np.exp(mu + sigma * ndtri(p * ndtr((log(high) - mu) / sigma)))
