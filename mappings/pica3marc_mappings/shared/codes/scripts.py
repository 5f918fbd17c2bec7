"""ISO 15924 script codes."""

from functools import lru_cache

LATIN = frozenset({"Latn", "Latf", "Latg"})
RIGHT_TO_LEFT = frozenset(
    """Adlm Arab Aran Armi Avst Chrs Cprt Elym Gara Hatr Hebr Hung Khar Lydi Mand Mani Mend Merc Mero Narb
    Nbat Nkoo Orkh Ougr Palm Phli Phlp Phlv Phnx Prti Rohg Samr Sarb Sogd Sogo Syrc Syre Syrj Syrn Thaa
    Yezi""".split()
)


@lru_cache(maxsize=256)
def is_script(code: str) -> bool:
    """Returns whether ISO 15924 has this code, in exactly this case."""
    import pycountry  # Slow to load, and few records have script codes.

    script = pycountry.scripts.get(alpha_4=code)
    return script is not None and script.alpha_4 == code
