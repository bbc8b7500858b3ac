"""The numbers that tune the provers. All were found by trial.

None of them bears on the truth of a result: they decide only how soon a proof is found, and when a search
gives up. An *effort* scales the work of the drawing heuristic, for which 1 is the usual amount.
"""

# Single members, in any kind of family.

SMALL_EFFORT = 1.0
"""For the drawing from which the direct solve of a member starts."""
BASE_EFFORT = 2.0
"""For a drawing that would show a base case of an induction to be false."""

# Strips and rings, G □ Pn among them: the pieces that draw their members.

PIECE_ROUNDS = 6
"""The rounds of drawing, for as long as the formula is not proved."""
PIECE_EFFORT = 0.5
"""For pieces and members in the first round."""
PIECE_EFFORT_GROWTH = 1.5
"""The factor by which that effort grows from one round to the next."""
FITTED_LENGTHS = 4
"""Pieces that fit the best rows are drawn in one length for each residue, but in at most so many."""
MOST_PIECES = 600
"""The unused pieces that are kept. The search for rows takes memory in the square of this."""
LONGEST_ROW = 48
"""The most copies in the part of a row that does not repeat."""
LONGEST_PERIOD = 24
"""The most copies in the part that repeats."""
SHORT_PERIOD = 6
"""A longer period than this, and than two steps of the tile, is tried only if it has a smaller slope."""

# Strips and rings: the windows that give the slope.

PROVING_SHARE = 3
"""The lower bounds get this many times the time of the later rounds of drawing."""
WINDOW_EDGES = 420
"""The most edges of a window."""
SEARCHED_EDGES = 130
"""The most edges of a window that is split, or whose weights are searched for."""
MEMBER_EDGES = 2500
"""The most edges of a member on which loads are tested."""
LATEST_START_EDGES = 500
"""An argument that starts only at a larger member than this, and than its horizon, is not kept."""
LONGEST_ROUTE_PERIOD = 12
"""The most residues of n that the arcs of a ring's window may tell apart."""
SLOPE_TOLERANCE = 1e-7
"""A program whose value is as close as this to the slope is taken to have it."""
LEAST_LENGTH_GAIN = 0.02
"""A window is not made longer once two further lengths have gained less than this."""
OPEN_SLOPE_UNIT = 100
"""A slope that falls short of the formula is rounded down to a multiple of 1 over this."""

# Strips and rings: the cuts in a window, and their linear program.

CUT_STARTS = 16
"""The starts from scratch for each pattern in a round of cuts. Each empty round adds as many."""
CUTS_PER_BATCH = 8
"""Near the cuts in use, as many tries are made, and as many again for each so many of those cuts."""
MOST_CUT_BATCHES = 4
"""The most such batches of tries."""
FEW_CUTS = 3
"""Up to so many cuts in use, subdivisions get as many tries as those cuts do."""
SUBDIVISION_DIVISOR = 6
"""With more cuts in use, their tries are divided by this."""
EMPTY_ROUNDS = 4
"""The cuts of the known patterns are given up after so many rounds in a row without one."""
STALL_ROUNDS = 15
"""They are also given up when so many rounds together gain too little."""
STALL_GAIN = 0.02
"""Too little is less than this part of the gap to the goal, where a gap above 1 counts as 1."""
SMALL_PATTERN = 9
"""A pattern with at most so many crossings is always tried."""
PATTERN_ABOVE_SLOPE = 4
"""A larger one is tried if its crossings exceed the slope by at most this."""
TWO_ARCS_PRICE = 4.0
"""What the search for cuts pays for a pair of two arcs, which no cut may have."""
IDLE_SOLVES = 4
"""A cut is dropped when it has been slack in so many solves in a row."""
SIMPLEX_STEPS = 2000
"""The steps after which the simplex method starts afresh, in a program without rows."""
SIMPLEX_STEPS_PER_ROW = 20
"""Each row allows so many more."""

# Strips and rings: the search for whole weights, where the cuts stall.

SEARCHED_LENGTHS = 3
"""So many of the shortest windows are searched."""
SEARCH_SHARE = 3
"""Each of them gets this many times the time of the next."""
SEARCHED_UNITS = (2, 4, 6, 12)
"""The units of the weights that are tried in turn, times the denominator of the slope."""
MOST_LIGHT_DRAWINGS = 1500
"""The search gives up when it has seen so many drawings that were too light."""
LIGHT_TRIES = 5
"""The runs of the heuristic that look for a light drawing under one choice of weights."""
LIGHT_EFFORT = 1.0
"""For each of those runs. The weighted windows of G □ Pn use it too."""
FINE_PARTS = 100
"""Fractional weights are rounded up to multiples of 1 over this, for the heuristic."""
NEARLY_HEAVY = 0.99
"""Under such weights, a drawing counts as light only below this part of the goal."""
WEIGHT_REWARD = 0.2
"""What the choice of weights gains by each unit of weight, where falling short of the start costs 1."""
DIVES = 5
"""The tries to round the weights one by one."""
DIVE_NODES_PER_STEP = 20
"""The programs that one step of the prover solves in such a try."""

# Strips and rings: the constants.

CONSTANT_MARGIN = 0.01
"""By how much a program must exceed a whole constant. Half of it is spent on making the weights exact."""
STRIP_ENDS = ((0, 0), (0, 1), (1, 1), (1, 2))
"""In turn: how many steps longer than needed a strip's middle window is, and how many its margin has."""
SPLIT_LENGTHS = 2
"""So many lengths of window are tried for splits."""
SPLIT_NODES = 150
"""The most nodes in one tree of splits."""
SPLITS_COMPARED = 4
"""How many counts are compared before one is chosen."""
LEAST_SPLIT_GAIN = 1e-3
"""A side of a split that gains less than this counts as gaining nothing."""
SPLIT_SCORE_FLOOR = 1e-2
"""Added to the gains of both sides before they are multiplied, so that a side without gain hides nothing."""
LEAST_ODDNESS = 0.05
"""A count is split on only if its value is at least so far from an even number."""
KIND_NORM = 3
"""The length, in the lattice, of a count of one kind of pair. Whole rows make better splits, and have 1."""
SLOPE_NORM = 0.1
"""The length there of a step in the slope of a split."""
LARGEST_COUNT_FACTOR = 6
"""A combination of counts with a larger factor than this is dropped."""
MOST_DELETIONS = 8
"""The most deletions that enter one program."""
DELETION_WALKS = 12
"""The walks that each strand may choose from."""
DELETION_TRIES = 20_000
"""The tries to combine those walks."""
DELETION_LENGTHS = 3
"""So many of the shortest windows are tried with deletions."""
INDUCTION_SURPLUS = 0.02
"""For a positive constant, deletions aim this much above the slope that they need."""
INDUCTION_SLOPE_UNIT = 1000
"""The slope that they reach is rounded down to a multiple of 1 over this."""
BASES_TRIED = 3
"""So many base cases of an induction are tried in turn."""
BASE_EDGES = 400
"""The most edges of a base case."""

# Products with paths.

FIRST_TILE_ROUNDS = 1
"""The rounds of drawing before a lower bound is tried."""
LATE_TILE_ROUNDS = 1
"""The further rounds if a small member beats the formula."""
MORE_TILE_ROUNDS = 2
"""The further rounds after a race has failed."""
SMALL_PRODUCT_EFFORT = 1.5
"""For the drawing of a small G □ Pn, against which the formula is tested."""
MEMBERS_DRAWN = 3
"""The formula is tested in this way at least up to this n."""
LONGEST_BASE = 8
"""A formula that drawings still beat at this n is taken to be wrong."""
METHOD_SHARE = 4
"""Each method that is still in the race gets this many times the time of the next."""
ENDS_SHARE = 2
"""Likewise for the ways in which weighted windows cover the ends of the product."""
PROBE_EFFORT = 4.0
"""For a drawing that would answer a threshold question before any exact search."""
QUESTION_SLICE = 0.2
"""The seconds in one step of that exact search."""
WEIGHT_GAP = 0.3
"""The integer program for the weights stops within this part of its optimum."""
WEIGHT_NODES = 500
"""Or after so many nodes of its search."""
DRAWINGS_PER_EXTRA = 6
"""For each so many light drawings seen, one more is sought before that program runs again."""
MOST_EXTRA_DRAWINGS = 6
"""The most that are sought at once."""
COPY_SECONDS = 0.1
"""For a bound on cr(G) itself, which is all that an open formula of a large G has from below."""
LEMMA_BYTES = 500_000_000
"""The memory for lemmas that are kept from one graph of a census to the next."""
LARGEST_BORROWER = 10
"""A G with more vertices than this does not look for subgraphs whose lemmas it could use."""
FORCE_TURN = 0.5
"""The seconds for one force of `satcr forces` before the next has its turn."""
LAST_FORCE_TURNS = 1 / 3
"""Near the end, a turn takes only this part of the time that is left."""
SHORTEST_FORCE_TURN = 0.01
"""The seconds that are added to that, so that a turn is never empty."""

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
