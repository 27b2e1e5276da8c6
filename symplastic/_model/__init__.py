"""What the frame is: read, checked and frozen."""
