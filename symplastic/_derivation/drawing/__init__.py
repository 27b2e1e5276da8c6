"""Figures, described once for every format."""
