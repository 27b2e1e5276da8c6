"""The last step in reading a frame: building the one that was drawn, with rounding taken out and members joined."""
