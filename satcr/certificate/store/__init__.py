"""What satcr keeps on disk between runs."""
