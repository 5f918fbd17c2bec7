"""The OAI-PMH sets, by the second position of the record type. Their names are stored and harvested."""

KINDS = {
    "monograph": ("a", "Single volumes"),
    "journal": ("bp", "Journals and newspapers"),
    "series": ("d", "Series"),
    "multipart": ("cE", "Multipart works"),
    "volume": ("fFve", "Volumes of multipart works and journals"),
    "component": ("sl", "Articles, issues and other component parts"),
    "other": ("", "Other records"),
}


def kind_of(type_: str) -> str:
    return next((kind for kind, (levels, _) in KINDS.items() if type_.ljust(2)[1] in levels), "other")
