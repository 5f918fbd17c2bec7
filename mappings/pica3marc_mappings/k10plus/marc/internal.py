"""Fields that K10plus does not export either: they serve the cataloguing system or its staff."""

from pica3marc_mappings.tables.rules import Internal

RULES = (
    Internal("0000 000A 000G 000K 000Q 000R 0230 1697", "internal data of the cataloguing system"),
    Internal("0320 0321 0340 0350 0370", "links a master record to the records that it was made from"),
    Internal("0701 0999 4700", "remarks between cataloguers"),
    Internal("2096 2199", "numbers that only one library or project uses"),
    Internal("4071", "holdings of the master of a microform"),
    Internal("4098 4959", "addresses that no longer work"),
    Internal("4958", "the script that shows the key pages of VD17"),
    Internal("4981", "state of rights clearance"),
    Internal("5952 5953", "texts of the ekz, which K10plus does not pass on"),
    Internal("8900-8902 8910", "messages between libraries, and logs of imports"),
    Internal("9600 9604 9605 9628 9699", "data of approval plans and orders"),
)
