"""The numbers that tune the provers. All were found by trial.

None of them bears on the truth of a result: they decide only how soon a proof is found, and when a search
gives up. An *effort* scales the work of the drawing heuristic, for which 1 is the usual amount.
"""

# Single members, in any kind of family.

SMALL_EFFORT = 1.0
"""For the drawing from which the direct solve of a member starts."""
BASE_EFFORT = 2.0
"""For a drawing that would show a base case of an induction to be false."""

# Products with paths.

SMALL_PRODUCT_EFFORT = 1.5
"""For the drawing of a small G □ Pn, against which the formula is tested."""

# Joins and products with stars: the drawings. A pattern is a drawing of G with a few stars.

PATTERN_ROUND = ((8, 8), (1,), (1, 1), (1, 1, 1), (2, 1, 1), (1, 1, 1, 1), (3, 2, 1, 1), (1, 1, 1, 1, 1))
"""One round of drawing. Each pattern is drawn to be cheap with so many copies of each of its stars."""
FIRST_PATTERN_ROUNDS = 2
"""The rounds before a lower bound is tried."""
MORE_PATTERN_ROUNDS = 12
"""The most further rounds for a G □ Sn whose bounds have not met."""
FIRST_PATTERN_EFFORT = 0.1
"""For the pattern that is drawn whatever the time limit, so that there is some upper bound."""
LEAF_EFFORT = 2.0
"""For the drawing of an outer copy of G in G □ Sn."""
REDRAW_EFFORTS = (1, 2, 4, 8, 16)
"""The rising efforts to beat a formula, once a case of its proof has survived."""

# Joins and products with stars: the lower bound.

FORMULA_SHARE = 4
"""The formula gets this many times the time of the weaker bounds that stand if it stays open."""
MOST_NAMED_STARS = 14
"""A case that needs more stars named than this is given up."""
REMEMBERED_COUNTS = 3
"""How many of the counts that ended earlier cases are tried on a new case, before any LP is solved."""
NEW_TYPES = 3
"""The most types of star that enter the LP of a case at once."""
NEW_BUDGETS = 2
"""The most budgets of one rule that enter it at once."""
ADDED_COPIES = (1, 2, 3)
"""How many copies of a new star a budget may add to the drawing."""
TIGHT_SLACK = 1.5
"""A budget with less room than this is handed on to the LP that has one more star named."""
LARGEST_COUNT_WEIGHT = 20_000
"""The duals of that LP are rounded to integers up to this."""
MOST_SOLVED_CROSSINGS = 16
"""A single G □ Sn that the argument misses is solved directly, if it has at most so many crossings."""
SOLVE_SLICE = 0.2
"""The seconds in one step of such a solve."""
