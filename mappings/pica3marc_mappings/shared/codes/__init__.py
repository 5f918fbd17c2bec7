"""The code lists that all dialects share."""
