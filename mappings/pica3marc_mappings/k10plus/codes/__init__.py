"""The code lists of K10plus, apart from the rules that use them."""
