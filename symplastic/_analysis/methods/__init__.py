"""Other classical routes to the same answer. Each is checked against the proven one."""
