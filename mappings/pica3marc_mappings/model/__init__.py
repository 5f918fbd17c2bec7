"""The intermediate model: records, fields and headings in the shape of PICA+."""
