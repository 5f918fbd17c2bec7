"""Names the code that makes MARC. The version alone does not, since it stays the same between commits."""

import hashlib
import unicodedata
from importlib.metadata import version
from pathlib import Path

import pica3marc_mappings

_LIBRARIES_THAT_SHAPE_MARC = ("pycountry", "pyparsing", "python-stdnum")


def release() -> str:
    """Like `1.0.0+5f3a9c21d07e`."""
    digest = hashlib.sha256(repr((unicodedata.unidata_version, *map(version, _LIBRARIES_THAT_SHAPE_MARC))).encode())
    for package in (Path(__file__).parents[1], Path(pica3marc_mappings.__file__).parent):
        for file in sorted(package.rglob("*"), key=str):
            if file.parent.name != "__pycache__" and file.is_file():
                digest.update(file.read_bytes())
    return f"{version('pica3marc')}+{digest.hexdigest()[:12]}"
