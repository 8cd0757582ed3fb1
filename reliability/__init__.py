"""Failure intensities and sampling. Internal."""
