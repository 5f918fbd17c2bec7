"""Small helpers with which the rules pick, test and format subfields."""

from collections.abc import Callable, Container, Iterable, Mapping

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import Context


def fields_with_tags(context: Context, tags: Iterable[str]) -> list[Field]:
    """Returns the record's fields with these PICA3 tags, in the order of `tags`."""
    fields: list[Field] = []
    for tag in tags:
        fields += context.fields(tag)
    return fields


def subfields_with_codes(field: Field, codes: Container[str]) -> list[Subfield]:
    """Returns the subfields that have one of these codes, in the order of the field."""
    return [(code, value) for code, value in field.subfields if code in codes]


def values_with_codes(field: Field, codes: Container[str]) -> list[str]:
    """Returns the values of the subfields that have one of these codes, in the order of the field."""
    return [value for code, value in field.subfields if code in codes]


def recode(field: Field, marc_codes: Mapping[str, str], convert: Callable[[str], str] = str) -> list[Subfield]:
    """Returns the subfields that `marc_codes` lists, each with its MARC code and its converted value."""
    return [(marc_codes[code], convert(value)) for code, value in field.subfields if code in marc_codes]


def repeat_subfield(code: str, values: Iterable[str]) -> list[Subfield]:
    """Returns one subfield with this code for each value."""
    return [(code, value) for value in values]


def has_value(subfields: Iterable[Subfield]) -> bool:
    """Returns whether any of the subfields is not empty."""
    return any(value for _, value in subfields)


def format_nonempty(form: str, value: str) -> str:
    """Returns `form` with the value in place of `…`. An empty value gives the empty string."""
    return form.replace("…", value) if value else ""


def without_repeats(values: Iterable[str]) -> list[str]:
    """Returns each value once, in the order of first appearance."""
    return list(dict.fromkeys(values))


def one_or_zero(is_true: bool) -> str:
    """Returns MARC's code for yes or no."""
    return "1" if is_true else "0"


def equal_to(wanted: str) -> Callable[[str], bool]:
    """Returns a test for one value, as `Coded` and `Internal` take it."""
    return lambda value: value == wanted


def one_of(wanted: Container[str]) -> Callable[[str], bool]:
    """Returns a test for any of several values, as `Coded` and `Internal` take it."""
    return lambda value: value in wanted
