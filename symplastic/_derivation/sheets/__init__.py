"""One file for each kind of sheet, which lists its parts."""
