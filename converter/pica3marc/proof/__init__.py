"""Makes the proof sheet: PICA3 and MARC side by side, for a few records that stand for a whole export.

`sheet` runs these steps, and is the place to start:

1. Convert every record (`conversion`), and count what the export holds (`export_statistics`, `features`). Findings
   that a record's own conversion does not give are kept in `extra_findings`.
2. Choose the records to show (`choose_examples`, `link_targets`).
3. Gather all about each of them (`examples`), above all what each PICA line became (`tracing/`).
4. Draw each record (`record_view`, with `pica_side`, `line_tokens`, `marc_side` and `cross_references`), and then the
   counts at the top of the page (`overview`), what the records do not cover (`coverage`) and the sign-off
   (`sign_off`). `assets/` has the page's template, style and script. The German is in `reporting/locale/de/proof.po`.

A *position* is the number of a frame in the input, counted from 1.
"""
