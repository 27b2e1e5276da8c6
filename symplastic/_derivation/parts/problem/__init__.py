"""The frame and its loads."""
