"""What cross-sections add to a collapse: the moduli needed, the lengths that yield, and a section's own curves."""
