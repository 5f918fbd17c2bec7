"""What the systems that load the output need: items, a site's codes, and the `koha` and `folio` profiles."""
