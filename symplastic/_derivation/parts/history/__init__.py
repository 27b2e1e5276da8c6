"""The hinge-by-hinge history."""
