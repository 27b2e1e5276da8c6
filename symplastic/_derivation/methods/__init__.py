"""One file for each method of working a sheet, and what a textbook says between the steps."""
