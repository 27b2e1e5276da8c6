"""The lower bound: forces that are safe and in equilibrium."""
