"""Holds what all commands need to report and to write.

`findings` has the types of findings and errors, `registry` lists the kinds of finding, and `ledger` counts what became
of each subfield. `output_files` writes files safely, `html` builds pages, and `arguments` checks calls of the library.
`temporary_files` and `databases` leave nothing behind, and `windows` knows how files differ there.
`translation` gives texts and numbers in German, from the files in `locale/`.
"""
