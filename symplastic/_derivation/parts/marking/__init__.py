"""A working, marked: its verdict, its findings, and its mechanism and moments beside the true ones."""
