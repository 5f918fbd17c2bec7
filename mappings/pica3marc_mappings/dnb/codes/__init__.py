"""The code lists of DNB and ZDB, apart from the rules that use them."""
