"""The stages of a conversion in a row, with their settings, the choice of records and the output formats."""
