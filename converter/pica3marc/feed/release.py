"""Names the code that makes MARC. The version number is not enough, since it stays the same between commits."""

import hashlib
import unicodedata
from importlib.metadata import version
from pathlib import Path

import pica3marc_mappings

_LIBRARIES_THAT_SHAPE_MARC = ("pycountry", "pyparsing", "python-stdnum")
_HASH_DIGITS = 12


def current_release() -> str:
    """Returns the version with a hash of the program's files and its libraries' versions: `1.0.0+5f3a9c21d07e`."""
    versions = (unicodedata.unidata_version, *map(version, _LIBRARIES_THAT_SHAPE_MARC))
    digest = hashlib.sha256(repr(versions).encode())
    converter_folder = Path(__file__).parents[1]
    mappings_folder = Path(pica3marc_mappings.__file__).parent
    for package in (converter_folder, mappings_folder):
        for file in sorted(package.rglob("*"), key=str):
            if file.parent.name != "__pycache__" and file.is_file():
                digest.update(file.read_bytes())
    return f"{version('pica3marc')}+{digest.hexdigest()[:_HASH_DIGITS]}"
