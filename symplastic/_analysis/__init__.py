"""The mechanics, in exact arithmetic."""
