"""The pyparsing elements that read the content of a PICA3 field."""
