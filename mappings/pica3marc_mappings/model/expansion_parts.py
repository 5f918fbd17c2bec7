"""What the expansion of a link can tell about its target, whatever code a dialect gives it."""

from enum import StrEnum


class ExpansionPart(StrEnum):
    """The meaning of one subfield in a dump's expansion."""

    # Of a title
    RECORD_TYPE = "record type"
    ZDB_NUMBER = "ZDB number"
    AUTHORISED_ISSN = "authorised ISSN"
    ROLE = "role of the creator"
    FILING_TITLE = "filing title"
    UNIFORM_TITLE = "uniform title"
    TITLE = "title proper"
    COMPLETING_BODY = "body that completes the title"
    RESPONSIBILITY = "statement of responsibility"
    RESPONSIBILITY_IN_PARTS = "responsibility as the parts show it"
    SUBSERIES = "subseries"
    SUBSERIES_BODY = "body that completes a subseries"
    SUBSERIES_RESPONSIBILITY = "responsibility for a subseries"
    IMPRINT = "place and publisher"
    DATE = "date"
    LATER_DATES = "last year, and the dates as they are shown"
    EXTENT = "extent"
    EDITION = "edition"
    COUNTRY = "country"
    SUBJECT_GROUP = "subject group"
    STANDARD_NUMBER = "ISBN or ISSN with its terms"
    # Of a name, work or subject
    HEADING_TYPE = "type of the heading"
    NAME = "name or term"
    QUALIFIER = "qualifier"
    LIFE_DATES = "life dates"
    WORK = "title of a work"
    GND_NUMBER = "GND number"
    WORK_CREATOR_GND_NUMBER = "GND number of a work's creator"
    # Of any record
    SOURCED_NUMBER = "number with the name of its file"
    FORMER_IDN = "number in a former catalogue"
    # Of a class, a label or a library
    SCHEME = "classification scheme"
    NOTATION = "notation"
    CAPTION = "caption"
    LABEL_CODE = "label code"
    LIBRARY_CODE = "ISIL, siglum or region"
    LOAN_CODE = "interlibrary loan code"
    BOOKKEEPING = "codes and numbers of the system"


TRANSLATED = frozenset(
    {ExpansionPart.RECORD_TYPE, ExpansionPart.HEADING_TYPE, ExpansionPart.LOAN_CODE, ExpansionPart.SOURCED_NUMBER}
)
"""The parts that decide a tag or a code in MARC. All others are copied."""
