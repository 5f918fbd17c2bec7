"""Checks records against the handbook's rules on links, and shows title histories."""
