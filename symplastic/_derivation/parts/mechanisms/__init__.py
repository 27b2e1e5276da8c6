"""The upper bound: mechanisms and their work equations."""
