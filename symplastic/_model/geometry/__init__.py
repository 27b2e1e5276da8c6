"""From the frame as it was typed to the frame that was drawn: rounding is taken out, and members are joined up."""
