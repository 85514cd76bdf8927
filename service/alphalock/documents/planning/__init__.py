"""Requests for power and sample size, and their answers."""
