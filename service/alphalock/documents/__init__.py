"""Strategies, evidence and results as JSON documents."""
