"""Tells the subfields of a PICA+ link from the data of its target."""

from pica3marc_mappings.syntax import EXPANSION, LINK, Entry, Subfield


def split_expansion(subfields: tuple[Subfield, ...], entry: Entry) -> tuple[tuple[Subfield, ...], tuple[Subfield, ...]]:
    """The field's own subfields, and the data of the target that stands between them after `$9`."""
    if len(subfields) < 2:
        return subfields, ()
    start = 0
    for code, _ in subfields:
        start += 1
        if code == LINK:
            break
    if start == len(subfields):
        return subfields, ()
    own = entry.codes_after_link
    codes = "".join([code for code, _ in subfields[start:]])
    if codes[0] == EXPANSION or codes[0] in own:
        return subfields, ()
    if any(sign.code == codes[0] for sign in entry.signs) and (entry.shows_type or not set(codes) & set("aP7Y")):
        return subfields, ()
    length = len(codes.rstrip(own))
    if entry.shows_type:
        length = len(codes) if "7" in codes and "Y" not in codes else length + codes.startswith("h", length)
    return subfields[:start] + subfields[start + length :], subfields[start : start + length]
