"""Corrects the leader and 008 where the source catalogue uses a code otherwise than MARC 21 does."""

from functools import lru_cache

from pica3marc_mappings.shared.codes.countries import UNKNOWN
from pica3marc_mappings.tables.rules import MarcField

from .countries import marc_code
from .dates import correct_coded_dates

_LENGTH_OF_008 = 40
_YUGOSLAVIA = "yu"

# Codes of leader/06, the type of record.
_TEXT = "a"
_MAPS_AND_VISUAL_MATERIALS = "efgkor"
_TYPES_THAT_MAY_HAVE_BOOK_CODES = "fkrmpd"
# Codes of leader/07, the bibliographic level.
_INTEGRATING_RESOURCE = "i"
_CONTINUING_RESOURCES = "bis"

# Positions in 008. Those from 18 to 34 depend on the kind of material.
_FIRST_MATERIAL_POSITION = 18
_TYPE_OF_CONTINUING_RESOURCE = 21
_FORM_OF_ITEM = 23
_FORM_OF_MAP_OR_VISUAL_ITEM = 29
_CONFERENCE_FLAG_OF_A_BOOK = 29
_ENTRY_CONVENTION = 34

# The form of item for each 007/00-01: online, microfiche, microfilm, or a direct electronic carrier.
_FORM_BY_007 = {"cr": "o", "he": "b", "hf": "b", "hb": "a", "hc": "a", "hd": "a", "co": "q", "cj": "q", "cz": "q"}
_ELECTRONIC_FORMS = "oqs"
# Database, blog, repository, loose-leaf and website.
_TYPES_OF_INTEGRATING_RESOURCE = "dhjlw"
_LOOSE_LEAF = "l"
# The entry conventions.
_SUCCESSIVE_ENTRY = "0"
_LATEST_ENTRY = "1"
_INTEGRATED_ENTRY = "2"


def correct_leader_and_008(mapped: list[MarcField]) -> list[MarcField]:
    """Returns the mapped fields with a corrected 008, and with a leader that declares ISBD punctuation."""
    leader = _data_of(mapped[0])
    fields = [_with_data(mapped[0], f"{leader[:18]}i{leader[19:]}"), *mapped[1:]]
    form_of_item = ""
    for position, field in enumerate(mapped):
        if field.tag == "007" and not form_of_item:
            form_of_item = _FORM_BY_007.get(_data_of(field)[:2], "")
        elif field.tag == "008" and len(_data_of(field)) == _LENGTH_OF_008:
            fields[position] = _with_data(field, _correct_008(_data_of(field), leader, form_of_item, mapped))
            break
    return fields


def _data_of(field: MarcField) -> str:
    _, data = field.subfields[0]
    return data


def _with_data(field: MarcField, data: str) -> MarcField:
    return field._replace(indicators="", subfields=[("", data)])


def _correct_008(data: str, leader: str, form_of_item: str, mapped: list[MarcField]) -> str:
    record_type = leader[6]
    level = leader[7]
    dates = correct_coded_dates(data[6:15], level, mapped)
    country = _correct_country(data[15:18], mapped)
    material_codes = _correct_material_codes(data[18:35], record_type, level, form_of_item)
    return data[:6] + dates + country + material_codes + data[35:]


def _correct_country(code: str, mapped: list[MarcField]) -> str:
    """Returns 008/15-17. For an unknown country and for Yugoslavia, the first 044 may tell today's country."""
    if code.strip() not in (UNKNOWN, _YUGOSLAVIA):
        return code
    area_code = next((field.get("c") for field in mapped if field.tag == "044"), "")
    return marc_code(area_code).ljust(3)


@lru_cache(maxsize=512)  # A whole catalogue has only a few combinations.
def _correct_material_codes(data: str, record_type: str, level: str, form_of_item: str) -> str:
    """Returns 008/18-34. `form_of_item` is what 007 implies."""
    codes = dict(enumerate(data, _FIRST_MATERIAL_POSITION))
    is_map_or_visual = record_type in _MAPS_AND_VISUAL_MATERIALS
    if record_type == _TEXT and level in _CONTINUING_RESOURCES:
        _correct_continuing_resource(codes, level)
    elif record_type in _TYPES_THAT_MAY_HAVE_BOOK_CODES and codes[_CONFERENCE_FLAG_OF_A_BOOK] in "01":
        # These are the codes of a book, which mean other things here. Only the form of item can stay.
        form_of_book = codes[_FORM_OF_ITEM]
        codes = dict.fromkeys(codes, "|")
        codes[_FORM_OF_MAP_OR_VISUAL_ITEM if is_map_or_visual else _FORM_OF_ITEM] = form_of_book
    if is_map_or_visual and form_of_item and codes[_FORM_OF_MAP_OR_VISUAL_ITEM] == " ":
        codes[_FORM_OF_MAP_OR_VISUAL_ITEM] = form_of_item
    return "".join(codes.values())


def _correct_continuing_resource(codes: dict[int, str], level: str) -> None:
    """Sets the entry convention, and the type of an integrating resource, in the codes of 008 by position."""
    if level == _INTEGRATING_RESOURCE:
        codes[_ENTRY_CONVENTION] = _INTEGRATED_ENTRY
        if codes[_TYPE_OF_CONTINUING_RESOURCE] not in _TYPES_OF_INTEGRATING_RESOURCE:
            is_electronic = codes[_FORM_OF_ITEM] in _ELECTRONIC_FORMS
            codes[_TYPE_OF_CONTINUING_RESOURCE] = " " if is_electronic else _LOOSE_LEAF
    elif codes[_ENTRY_CONVENTION] == _LATEST_ENTRY:
        # The source catalogue gives a new title a new record, which is successive entry.
        codes[_ENTRY_CONVENTION] = _SUCCESSIVE_ENTRY
