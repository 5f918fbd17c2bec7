"""Cuts the input into batches (`batches`), and spreads the batches over processes (`workers`)."""
