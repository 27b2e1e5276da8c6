"""The frame in exact numbers: its segments and critical sections, and the forces that are in equilibrium on it."""
