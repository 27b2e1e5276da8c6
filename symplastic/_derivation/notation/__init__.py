"""Mathematics as a person writes it."""
