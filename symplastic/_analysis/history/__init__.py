"""The frame from its elastic state to collapse, one hinge at a time."""
