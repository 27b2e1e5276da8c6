"""A sheet in each format, and its figures. There is no mechanics here."""
