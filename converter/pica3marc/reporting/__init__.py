"""What a run tells and writes: findings, the table of the ledger, output files, and parts of HTML pages."""
