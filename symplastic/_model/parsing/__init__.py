"""The first step in reading a frame: from text to quantities, with every name and unit understood."""
