"""Writes a `Record` in a PICA notation.

`writer` is the way in. It hands PICA+ to `plus` or `pica_xml`, and PICA3 to `pica3`, which gets the text of each field
from `field_content`. `preparation` has the steps that all notations share.
"""
