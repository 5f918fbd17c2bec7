"""From bytes to records and back: decode, frame, parse, write."""
