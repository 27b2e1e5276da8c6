"""What the frame is. `pipeline.py` takes it through `parsing/`, `checks/` and `geometry/` to a frozen `Model`."""
