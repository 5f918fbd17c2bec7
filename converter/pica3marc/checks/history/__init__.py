"""Finds the history of a title (`graph.py`), and shows it as text (`tree.py`) or as a picture (`drawing.py`)."""
