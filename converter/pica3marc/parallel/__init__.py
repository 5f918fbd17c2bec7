"""Cuts the input into batches, and spreads the batches over processes."""
