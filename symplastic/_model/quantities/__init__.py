"""Expressions and units, as engineers write them."""
