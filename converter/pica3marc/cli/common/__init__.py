"""What the commands share: options, help, and the handling of findings, output files and exit codes."""
