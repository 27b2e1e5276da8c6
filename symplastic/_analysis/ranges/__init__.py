"""Which mechanism governs where, when ratios of the symbols are free."""
