"""Cross-sections, alone and in a frame."""
