"""Compares computed sort keys with those that a PICA+ dump holds.

usage: python benchmarks/sort_keys.py DUMP [--show N]
"""

import argparse
from collections import Counter

import pica3marc
from pica3marc_mappings.dnb import sort_keys


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dump")
    parser.add_argument("--show", type=int, default=0, help="print this many keys that differ")
    arguments = parser.parse_args()
    total: Counter[str] = Counter()
    same: Counter[str] = Counter()
    for record in pica3marc.read(arguments.dump, on_finding=lambda finding: None):
        style = sort_keys.style_of(record)
        for link in record.fields("4000 4120-4122 4140 4160 4180-4182"):
            levels = record.fields("4004")
            if link.pica3 == "4000":
                kind, computed, source = "dependent parts (4000)", sort_keys.of_levels(levels, style), levels
            else:
                kind, computed, source = "numbered links (41XX)", sort_keys.of_link(link, style), [link]
            if not link.get("x").strip() or not (levels if link.pica3 == "4000" else link.get("l")):
                continue
            total[kind] += 1
            if computed == link.get("x").strip():
                same[kind] += 1
            elif (total - same).total() <= arguments.show:
                print(
                    f"{link.get('x')!r} computed as {computed!r} from",
                    *(f.get("l") or f.get("a") or f.get("r") for f in source),
                    sep=" | ",
                )
    for kind in sorted(total):
        print(f"{kind}: {same[kind]:,} of {total[kind]:,} ({same[kind] / total[kind]:.1%})")


if __name__ == "__main__":
    main()
