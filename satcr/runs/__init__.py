"""Running satcr on one graph, a stream or a census, and the folders from which such a run goes on."""
