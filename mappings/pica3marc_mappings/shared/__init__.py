"""The signs and rules on which the dialects agree."""
