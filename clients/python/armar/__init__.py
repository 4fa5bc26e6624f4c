"""Forecasts from hundreds of time series, and tests which method to trust."""
