"""Hinges under distributed load, whose places are unknowns."""
