"""From a drawing, which says only what crosses what, to coordinates."""
