"""The search for the collapse mechanism, and the proof that every answer must pass."""
