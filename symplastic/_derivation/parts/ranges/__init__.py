"""Which mechanism governs where, when ratios are free."""
