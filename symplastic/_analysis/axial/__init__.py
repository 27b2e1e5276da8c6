"""Collapse when axial force reduces the plastic moment, so that hinges extend as well as turn."""
