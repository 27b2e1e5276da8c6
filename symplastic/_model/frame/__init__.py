"""The frozen description of a frame: its nodes, members, cross-sections and loads."""
