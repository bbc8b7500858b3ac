"""One compiled path for the small graphs of a collection, where Python would cost more than the search."""
