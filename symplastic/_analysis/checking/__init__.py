"""Marking a hand calculation."""
