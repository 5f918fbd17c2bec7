"""What the help adds to the commands' own texts: the groups of their options, and examples."""

OPTION_GROUPS = {
    "Output": "--output --to --format --lang --dry-run --deleted-out --since",
    "Input": "--from --encoding --dialect --where --only --limit --latest",
    "MARC": "--profile --unicode --mapping --no-mapping --isil --no-defaults",
    "Links": "--context --no-resolve",
    "Items": "--holdings --library --holdings-out --items-out",
    "Findings": "--report --ledger --rejects --strict --fail-on --ignore",
    "Server": "--host --port --base-url",
    "Repository": "--name --admin-email --namespace --page-size",
    "General": "--jobs --quiet --version --install-completion --show-completion --help",
}
"""The options under each heading of the help. One that is in no group comes first, under "Options"."""

EXAMPLES = {
    "": ["convert export.pica3 -o export.mrc", "proof export.pica3 -o proof.html", "convert --help"],
    "convert": [
        "convert export.pica3 -o export.mrc",
        "convert export.pica3 --limit 10 --to mrk",
        """convert export.pica3 --where "0500 =^ 'Ab'" -o serials.mrc""",
        "convert export.pica3 --profile koha --holdings -o koha.xml",
    ],
    "proof": [
        "proof export.pica3 -o proof.html",
        "proof export.pica3 --profile koha --holdings -o proof.html",
    ],
    "select": [
        'select "0100, 4000.a, 2110" export.pica3 -o titles.csv',
        """select 033A.p export.pica3 --where "0500 =^ 'Ab'" --format tsv""",
    ],
    "check": [
        "check export.pica3",
        "check export.pica3 --ignore link-target-missing -o report.html",
        "check export.pica3 --lang de -o bericht.html",
    ],
    "explain": [
        "explain 4244",
        "explain '4030 Husum : Deichverlag'",
        "explain 780",
        "explain link-order",
        "explain series",
        "explain Verlag --lang de",
    ],
    "history": ["history 777001039 export.pica3", "history 7700103-5 export.pica3 -o history.dot"],
    "migrate": [
        "migrate split export.pica3 -o split.pica3",
        "migrate merge split.pica3 -o merged.pica3",
        "migrate dissolve merged.pica3 --dry-run",
        "migrate dissolve merged.pica3 -o dissolved.pica3",
    ],
    "fetch": [
        "fetch k10plus 777001039",
        "fetch k10plus --links-of export.pp -o context.pp",
        "fetch zdb 7700103-5 --history -o history.pp",
        "fetch k10plus --query 'pica.tit=Deichbau' --limit 20",
    ],
    "feed": ["feed update feed.sqlite export.pica3 --full -o delta-1.mrc", "feed update --help"],
    "feed update": ["feed update feed.sqlite export.pica3 --full -o delta-1.mrc"],
    "feed rebuild": ["feed rebuild feed.sqlite --profile standard -o delta-2.mrc"],
    "feed export": ["feed export feed.sqlite --since 2026-01-01 -o changes.xml"],
    "feed show": ["feed show feed.sqlite"],
    "feed serve": ["feed serve feed.sqlite --port 8080"],
}
"""The examples at the end of each command's help. The empty name stands for `pica3marc` itself."""
