"""Documents written out as HTML and LaTeX. No mechanics."""
