"""Frames whose members' lengths are long roots. A stand-in with decimal lengths is solved, and leads to bounds."""
