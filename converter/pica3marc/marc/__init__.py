"""From PICA records to MARC 21: the engine that runs the tables, the profiles and the writers."""
