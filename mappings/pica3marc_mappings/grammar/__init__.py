"""The pyparsing elements that read the content of a PICA3 field.

A sign is a PICA+ subfield together with the control characters that mark it in PICA3. The characters before its value
are its opening mark, and those after it, if any, its closing mark. Read the modules in this order:

- `patterns`: the regular expressions for the marks of a sign.
- `elements`: the elements that a dialect composes the grammars of its link fields from.
- `regular_field` and `inner_signs`: the grammar that is generated for every field.
- `stray_signs`: finds a sign that a grammar has read as text.
- `script_prefix`: the grammar of `$T01$UCyrl%%`, which may stand before any field.
"""
