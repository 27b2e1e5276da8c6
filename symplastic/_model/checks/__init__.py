"""The second step in reading a frame: errors for what cannot be used, and warnings of what may not be meant."""
