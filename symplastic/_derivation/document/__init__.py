"""The typed items that a sheet is made of, and helpers for its prose and tables."""
