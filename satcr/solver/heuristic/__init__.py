"""Upper bounds: the search for good drawings."""
