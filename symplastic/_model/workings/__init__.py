"""A hand calculation that is to be marked, and the reading of its file."""
