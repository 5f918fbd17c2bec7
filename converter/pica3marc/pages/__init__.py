"""What the HTML pages have in common: the proof sheet and the report of `check`."""

from importlib.resources import files


def asset(package: str, name: str) -> str:
    return files(package).joinpath(name).read_text(encoding="utf-8")


def shared_style() -> str:
    return asset(__name__, "style.css")
