"""Exact arithmetic, linear algebra and inequalities. Nothing here knows what a frame is."""
