"""The layout of a project for folio-migration-tools: its files, its tasks, its item mapping and its code maps."""

import json
from typing import NamedTuple

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.items import Item

from .description import TitleFacts
from .folio import ItemRow
from .states import ONLINE

CONFIGURATION = "config.json"
ITEM_MAPPING = "item_mapping.json"
HOLDINGS_RULES = "holdings_rules.json"
_FIRST_ITERATION = "migration"

# The files in the folder `source_data`. The tool hides records by their file, so hidden ones have files of their own.
TITLES = "instances/titles.mrc"
HOLDINGS = "holdings/holdings.mrc"
HIDDEN_HOLDINGS = "holdings/hidden_holdings.mrc"
ITEMS = "items/items.tsv"
HIDDEN_ITEMS = "items/hidden_items.tsv"


class CodeMap(NamedTuple):
    """A table in which the library enters FOLIO's code for each code of the data."""

    file: str
    legacy_columns: tuple[str, ...]
    """The columns for the code of the data. For locations there are two: one for holdings, one for items."""
    folio_column: str
    fallback: str
    """The code for the row `*`, which the tool demands. It is empty for a map that must not have such a row."""


LOCATIONS = CodeMap("locations.tsv", ("legacy_code", "location"), "folio_code", "UNKNOWN")
MATERIAL_TYPES = CodeMap("material_types.tsv", ("material_type",), "folio_name", "unspecified")
LOAN_TYPES = CodeMap("loan_types.tsv", ("loan_type",), "folio_name", "Can circulate")
STATUSES = CodeMap("item_statuses.tsv", ("legacy_code",), "folio_name", "")
CODE_MAPS = (LOCATIONS, MATERIAL_TYPES, LOAN_TYPES, STATUSES)


class MapRow(NamedTuple):
    """A code of the data, with the code that it gets in FOLIO until the library enters another."""

    code_map: CodeMap
    legacy_code: str
    folio_code: str


def with_legacy_codes(row: ItemRow, item: Item, title: TitleFacts) -> ItemRow:
    """Returns a row whose codes also show what they were made from: `Can circulate (u)`, `DE-1 (Magazin)`.

    So the code maps have a row for each place and each loan code of the catalogue. Since several places may get one
    location, the staff note keeps the place.
    """
    kind = title.kind_of(item)
    is_online = kind == ONLINE
    return row._replace(
        location=_with_origin(row.location, ONLINE if is_online else row.shelved_in.strip()),
        material_type=_with_origin(row.material_type, join_nonempty(" ", title.record_type[:2], kind)),
        loan_type=_with_origin(row.loan_type, ONLINE if is_online else item.loan_code),
        staff_note=join_nonempty("; ", row.staff_note, f"Location: {row.shelved_in}" if row.shelved_in else ""),
    )


def _with_origin(code: str, origin: str) -> str:
    return f"{code} ({origin})" if origin else code


def map_rows(legacy: ItemRow, folio: ItemRow) -> list[MapRow]:
    """Returns the rows that the code maps need for an item. `legacy` is `folio` as `with_legacy_codes` gives it."""
    return [
        MapRow(LOCATIONS, legacy.location, folio.location),
        MapRow(MATERIAL_TYPES, legacy.material_type, folio.material_type),
        MapRow(LOAN_TYPES, legacy.loan_type, folio.loan_type),
        MapRow(STATUSES, legacy.status, folio.status),
    ]


# The column of the table of items that fills each property of FOLIO's item.
_COLUMNS = {
    "legacyIdentifier": "item_id",
    "formerIds[0]": "holdings_id",
    "formerIds[1]": "former_id",
    "holdingsRecordId": "holdings_id",
    "permanentLocationId": "location",
    "itemLevelCallNumber": "call_number",
    "barcode": "barcode",
    "materialTypeId": "material_type",
    "permanentLoanTypeId": "loan_type",
    "status.name": "status",
    "accessionNumber": "accession_number",
    "enumeration": "enumeration",
    "volume": "volume",
    "copyNumber": "copy_number",
    "descriptionOfPieces": "bound_with",
    "electronicAccess[0].uri": "url",
    "notes[0].note": "public_note",
    "notes[1].note": "staff_note",
}
# The properties that are the same for every item.
_CONSTANTS = {
    "notes[0].itemNoteTypeId": "Note",
    "notes[0].staffOnly": False,
    "notes[1].itemNoteTypeId": "Note",
    "notes[1].staffOnly": True,
}
_CALL_NUMBER_TYPE = "Other scheme"
# The ids of two holdings types in FOLIO's reference data.
_PHYSICAL = "0c422f92-0f4d-4d32-8cbe-390ebc33a3e5"
_ELECTRONIC = "996f93e2-5b5e-4cf2-9168-33ced1f95eed"
# The tool splits a cell at this text. No cell has a control character, so none is split.
_DELIMITER = "\x1f"
_POSTED_AT_ONCE = 250


def item_mapping() -> bytes:
    """Returns the file that tells the tool how a row becomes an item."""
    from_columns = [{"folio_field": name, "legacy_field": column, "value": ""} for name, column in _COLUMNS.items()]
    constants = [{"folio_field": name, "legacy_field": "", "value": value} for name, value in _CONSTANTS.items()]
    return _as_json({"data": [*from_columns, *constants]})


def holdings_rules() -> bytes:
    """Returns a rule that makes holdings with a 007 `Electronic`. Only those of an online resource have a 007."""
    rule = {"target": "holdingsTypeId", "subfield": [], "rules": [{"conditions": [], "value": _ELECTRONIC}]}
    return _as_json({"007": [rule]})


def configuration() -> bytes:
    """Returns the tool's configuration. It has no password, so the tool asks for one."""
    library = {
        "gatewayUrl": "https://folio.invalid",
        "tenantId": "your_tenant",
        "folioUsername": "your_user",
        "libraryName": "Your library",
        "folioRelease": "sunflower",
        "iterationIdentifier": _FIRST_ITERATION,
        "multiFieldDelimiter": _DELIMITER,
    }
    return _as_json({"libraryInformation": library, "migrationTasks": [*_transforming_tasks(), *_loading_tasks()]})


def _transforming_tasks() -> list[dict[str, object]]:
    return [
        {
            "name": "transform_titles",
            "migrationTaskType": "BibsTransformer",
            "ilsFlavour": "tag001",
            "files": [_source_file(TITLES)],
        },
        {
            "name": "transform_holdings",
            "migrationTaskType": "HoldingsMarcTransformer",
            "legacyIdMarcPath": "001",
            "locationMapFileName": LOCATIONS.file,
            "defaultCallNumberTypeName": _CALL_NUMBER_TYPE,
            "fallbackHoldingsTypeId": _PHYSICAL,
            "supplementalMfhdMappingRulesFile": HOLDINGS_RULES,
            "files": [_source_file(HOLDINGS), _source_file(HIDDEN_HOLDINGS, is_hidden=True)],
        },
        {
            "name": "transform_items",
            "migrationTaskType": "ItemsTransformer",
            "hridHandling": "default",
            "itemsMappingFileName": ITEM_MAPPING,
            "locationMapFileName": LOCATIONS.file,
            "materialTypesMapFileName": MATERIAL_TYPES.file,
            "loanTypesMapFileName": LOAN_TYPES.file,
            "itemStatusesMapFileName": STATUSES.file,
            "callNumberTypeMapFileName": "",
            "defaultCallNumberTypeName": _CALL_NUMBER_TYPE,
            "files": [_source_file(ITEMS), _source_file(HIDDEN_ITEMS, is_hidden=True)],
        },
    ]


def _source_file(path: str, *, is_hidden: bool = False) -> dict[str, object]:
    _, _, name = path.partition("/")
    return {"file_name": name, "discovery_suppressed": is_hidden}


def _loading_tasks() -> list[dict[str, object]]:
    """Returns the tasks that send the results to FOLIO. The MARC comes last, and updates the instances."""
    tasks: list[dict[str, object]] = [
        {
            "name": f"post_{name}",
            "migrationTaskType": "BatchPoster",
            "objectType": object_type,
            "batchSize": _POSTED_AT_ONCE,
            "files": [{"file_name": f"folio_{object_type.lower()}_transform_{name}.json"}],
        }
        for name, object_type in (("titles", "Instances"), ("holdings", "Holdings"), ("items", "Items"))
    ]
    marc_import: dict[str, object] = {
        "name": "import_marc",
        "migrationTaskType": "MARCImportTask",
        "importProfileName": "Your job profile that updates instances by 999 ff $i",
        "files": [{"file_name": "folio_marc_instances_transform_titles.mrc"}],
    }
    return [*tasks, marc_import]


def _as_json(content: object) -> bytes:
    return f"{json.dumps(content, indent=2)}\n".encode()
