"""The vocabularies of licences, by their names in lower case."""

LICENCE_SOURCES = {"creative commons": "cc", "cc": "cc", "rights statements": "rs", "rs": "rs"}
