"""The solved frame told as prose, equations, tables and figures, in no particular format."""
