"""The version, apart so that packaging and the workers can read it without loading anything."""

__version__ = "0.2.0"
