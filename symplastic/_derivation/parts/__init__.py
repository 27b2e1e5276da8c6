"""The parts that sheets are made of, by topic."""
