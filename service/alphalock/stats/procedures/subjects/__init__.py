"""Procedures that fit a model to subject data."""
