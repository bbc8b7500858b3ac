"""Lower bounds that a reader can check by hand: a few Kuratowski subdivisions with weights."""
