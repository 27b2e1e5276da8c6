"""The result, and what its reader must know beside it."""
