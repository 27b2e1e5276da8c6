"""The ways in which a structure can move, and the work that is done in them."""
