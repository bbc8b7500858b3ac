"""Finding inequalities that a solution of the LP violates."""
