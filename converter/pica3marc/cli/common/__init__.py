"""What the commands share.

`options` declares their options, and `command_base` checks a call before the work starts. `run` holds a command's
output files, findings and exit code, and speaks to the user through `console`. `conversion` is for `convert`,
`proof` and `select`. `help` writes `--help`, with the groups and examples in `help_tables`.
"""
