"""Synthetic weather from a multivariate autoregression (MAR)."""
