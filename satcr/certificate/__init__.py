"""Writing certificates. Nothing here is trusted: `satcr.checker` verifies all of it."""
