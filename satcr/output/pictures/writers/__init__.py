"""A `Picture` in each file format. A writer decides nothing: it spells out the shapes that it is given."""
