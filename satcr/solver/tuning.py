"""The numbers that tune the search, in one table, grouped by technique.

None of them bears on soundness. They decide what is tried, when, and for how long, and so how soon an answer
comes. Each entry gives its unit, and then its meaning. Where it gives no reason, the value was found by
trial.

Code reads a number where it needs it, as `tuning.NAME`, and never imports or copies it. So a test can change
any of them with the fixture `tune`. This module imports nothing.

An *edge* is one of a core, that is, after the reductions. A *pair* is two edges without a common end, which
may cross. A *share* is processor time, as a multiple of what the LP gets.
"""

# ---- The search as a whole (solve.py, upper.py) ----

CORE_TURN = 0.05
"""Seconds for which one core of the instance is worked on before the next."""
SAVE_BOUNDS_AFTER = 1.0
"""Seconds, at least, between two saves of the bounds."""
CHECK_TIME = 2e-6
"""Seconds that checking a drawing is expected to take, for each crossing and each edge."""
CHECK_OVERRUN = 1.0
"""Seconds by which checking a huge drawing may overrun a time limit. If it needs more, it is left out."""
CHECK_NEGLIGIBLE = 0.1
"""Seconds. No time is set aside for a check that is shorter."""

# ---- Which strategies a core gets (schedule.py, solve.py) ----

LP_MAX_EDGES = 1200
"""Edges beyond which the LP would need gigabytes. Such a core is bounded through its subgraphs."""
SAT_MAX_PAIRS = 60_000
"""Pairs beyond which the SAT formula would need gigabytes."""
SAT_ONLY_MAX_EDGES = 350
"""Edges up to which a search without the LP leaves every lower bound, even Euler's, to the SAT solver."""
COPIES_ABOVE_EDGES = 350
"""Edges beyond which the LP is slow to find what counting copies of a subgraph gives, so both run."""
SAT_FEW_PAIRS = 700
"""Pairs up to which SAT may well win against branching. With capacities it then gets a processor to itself,
if there are several."""

# ---- Who starts when (schedule.py) ----

HEAD_START_MOVES = 3
"""Moves for each edge that the heuristic makes before the other strategies start."""
HEAD_START_CUT_EDGES = 200
"""Edges from which on that head start ends at the first drawing."""
HEAD_START_WITH_BOOK = 0.5
"""Seconds that it lasts at most, where a book drawing stands in for the first drawing."""
SAT_DELAY = 0.03
"""Seconds for which SAT waits for the LP, which settles most small graphs before a formula could be built."""
BRANCHING_DELAY = 0.08
"""Seconds for which branching waits on a core with few pairs, which SAT may well settle in less."""

# ---- The share of the heuristic (shares.py) ----

HEURISTIC_PATIENCE = 30
"""Moves for each edge. The share is these, plus the moves that led to the best drawing, over all moves."""
HEURISTIC_MAX_SHARE = 0.7
"""Share that it gets at most."""
HEURISTIC_MIN_SHARE = 0.04
"""Share that it gets at least."""
HEURISTIC_GUIDED_MIN_SHARE = 0.1
"""Share that it gets at least while the LP guides it. The LP cannot close the gap unless the drawing is
optimal, and each node of the branching is a new guide."""
HEURISTIC_GUIDED_MOVES = 300_000
"""Moves after which that higher minimum ends."""
HEURISTIC_WAITING_SHARE = 0.1
"""Share that it gets while it has a drawing, and the LP is not yet a good guide."""

# ---- The share of SAT (shares.py). Its *promise* is a number up to 1 that falls as the core grows ----

SAT_FEW_CROSSINGS = 20
"""Crossings of typical weight. Without capacities, the promise also falls with a goal beyond this."""
SAT_PROMISE_POWER = 3
"""Exponent. Without capacities, the share falls with this power of the promise."""
SAT_ROOT_SHARE = 0.1
"""Share at full promise, without capacities, while the LP is at its root."""
SAT_BRANCHING_SHARE = 0.5
"""Share at full promise, without capacities, once the LP has stalled and branches."""
SAT_MIN_SHARE = 0.01
"""Share that it gets at least, without capacities."""
SAT_CAPACITY_ROOT_SHARE = 0.4
"""Share at full promise, with capacities, while the LP is at its root."""
SAT_CAPACITY_ROOT_MIN_SHARE = 0.05
"""Share that it then gets at least."""
SAT_NEAR_GAP = 0.6
"""Crossings of typical weight. An LP that has stalled at less than this from its goal is near, else far."""
SAT_CAPACITY_NEAR_SHARE = 0.3
"""Share at full promise, with capacities, where the LP has stalled near its goal."""
SAT_CAPACITY_FAR_SHARE = 1.5
"""Share at full promise, with capacities, where the LP has stalled far from its goal."""
SAT_CAPACITY_BRANCHING_MIN_SHARE = 0.1
"""Share that it gets at least in those two cases."""
SAT_OWN_PROCESSOR_FACTOR = 4
"""Factor on the share in those two cases, where the branching has moved to other processors."""

# ---- The other shares (shares.py) ----

DELEGATED_BRANCHING_SHARE = 0.05
"""Share of the branching where it only hands out nodes, and leaves this processor to SAT."""
SUBGRAPH_SHARE = 0.5
"""Share of each strategy that bounds a core through its subgraphs."""
SUBGRAPH_UNDRAWN_SHARE = 0.2
"""Share of each of them until there is a drawing, which comes first."""

# ---- The insertion order (sat/encoding/insertion_order.py) ----

ORDER_TRIES = 40
"""Orders that are built, at most, to choose the best from."""
ORDER_TRIES_PER_VERTEX = 3
"""Orders that are built, at most, for each vertex."""
ORDER_WORK = 100_000
"""Orders times the square of the vertices, at most."""
ORDER_NO_NEIGHBOUR = 0.01
"""Placed neighbours that are added to each vertex's count, so that interest decides where there are none."""
ORDER_CYCLE_BONUS = 1e-4
"""Gain that breaks a tie in favour of a vertex after which a cycle can be closed."""
ORDER_NOISE = 1e-5
"""Gain, at most, that breaks the remaining ties at random."""
ORDER_FAR_PAIR = 0.01
"""Edges that are added to the count of those that join a pair, so that a far pair counts a little."""
ORDER_FULL_WEIGHT_QUANTILE = 0.9
"""Quantile of the weights from which on a pair counts as fully paid for."""
ORDER_INTEREST_LEVELS = 4
"""Steps to which the interest of a vertex is rounded, so that vertices that are much alike tie."""
ORDER_MIN_INTEREST = 0.05
"""Interest that is added for every vertex, so that placed neighbours always count."""

# ---- The SAT formula (sat/planning.py, sat/descent.py, sat/encoding/) ----

ROTATION_MAX_DEGREE = 12
"""Degree beyond which the formula has no rotation clauses. They grow with its fourth power."""
LEX_SYMMETRIES = 20
"""Symmetries that get lex-leader clauses, unless there are more generators. More cost more than they
prune."""
LEX_PAIRS = 150
"""Pairs that one lex-leader constraint compares. Longer ones cost more than they prune."""
UNARY_MAX_LIMIT = 150
"""Weight. A larger limit is counted by binary adders, not by totalizers."""
UNARY_MAX_CLAUSES = 2_000_000
"""Clauses, taken as the limit times the pairs. Beyond this, too, adders count."""
DESCENT_MAX_KEPT = 0.8
"""Fraction of the crossings. The descent ends at a vertex whose removal would keep more."""
EXPORT_HEURISTIC_EFFORT = 10
"""Effort of the heuristic for the drawing at whose cost the counter of an exported WCNF file is cut off."""

# ---- Running the SAT solver (sat/) ----

PARITY_STEP_PAIRS = 2000
"""Pairs whose parity equations are written in one step."""
LOAD_STEP_CLAUSES = 5000
"""Clauses that are gathered before the solver is given them, which ends a step."""
SAT_FIRST_SLICE = 0.02
"""Seconds in the solver before the first look at the clock. They double with each slice that runs out."""
SAT_LONGEST_SLICE = 0.3
"""Seconds in the solver, at most, between two looks at the clock."""
CONFLICT_RATE = 2000.0
"""Conflicts a second that a PySAT engine is expected to reach, until its rate has been measured."""
CONFLICT_RATE_GROWTH = 3
"""Factor by which one measurement may raise that rate."""
MIN_CONFLICTS = 50
"""Conflicts that an engine gets in one slice, at least."""
OBSTRUCTION_TRIES = 8
"""Kuratowski subdivisions that are looked for in one model that cannot be drawn."""
OBSTRUCTION_NOISE = 3
"""Crossings, at most, that are added at random to each edge's count, so that those subdivisions differ."""
STRATIFIED_STEPS = 100
"""Steps that RC2 gets under large weights. It wins if few cores are enough, and otherwise bisection does."""

# ---- The branching tree (tree/) ----

TREE_GROWTH = 4
"""Factor by which a tree is expected to take longer than that of the threshold before."""
TREE_LEAP = 10.0
"""Seconds that may pass without a new bound, where the last tree but one is skipped."""
TREE_MAX_DEPTH = 60
"""First cases on the way to a node, beyond which the branching gives up."""
TREE_SAVE_AFTER = 1.0
"""Seconds, at least, between two saves of a tree to a work folder."""
FORK_AFTER = 0.03
"""Seconds for which a tree is not worth a fork."""
SPAWN_AFTER = 0.5
"""Seconds for which a tree is not worth a new process, or a cluster."""
REPORT_AGE_FRACTION = 0.05
"""Fraction of the tree's age that passes between two reports of a worker, or two saves."""
REPORT_SHORTEST = 0.25
"""Seconds between two reports, at least."""
REPORT_LONGEST = 20.0
"""Seconds between two reports or saves, at most."""
REPORT_WAIT = 0.02
"""Seconds for which a step with no node of its own waits for a report."""
REPORT_WAIT_BESIDE_SAT = 0.001
"""Seconds for which it waits where SAT is to have the processor."""
SPARE_NODES = 2
"""Open nodes for each process. With fewer to spare, the tree is grown in breadth."""
HINTED_NODES = 3
"""Nodes of a worker, those that another is likeliest to take, that are reported with their cuts."""
WORKER_SEARCHES = 4
"""Searches whose LPs a worker keeps."""
WORKER_FAILURES = 3
"""Failures of one worker in a row that end the search."""

# ---- Lower bounds for large graphs (large/) ----

MAX_GIRTH = 12
"""Edges. A longer shortest cycle counts as this long in Euler's bound."""
GIRTH_WORK = 3_000_000
"""Vertices that are visited before the search for the girth gives up."""
EULER_SAMPLES_BELOW = 8
"""Sample sizes that are tried below the one that is estimated to be best."""
EULER_SAMPLES_ABOVE = 2
"""Sample sizes that are tried above it."""
COPIES_CLASSES = 4
"""Classes of twins, at most, that a sample is taken from."""
COPIES_MIN_VERTICES = 5
"""Vertices of the first sample. Any smaller graph is planar."""
COPIES_MAX_VERTICES = 12
"""Vertices of the last sample."""
REGION_CYCLES = (40, 100, 250)
"""Independent cycles in a region, for each round in turn. After the reductions, a region has at most three
times as many edges."""
REGION_STEPS = 40
"""Steps for each region in the first round. Each round has twice as many as the one before."""

# ---- Book drawings (upper.py, large/book.py) ----

BOOK_MIN_EDGES = 600
"""Edges from which on the heuristic takes a while to give its first drawing, so that a book comes first."""
BOOK_DENSE_MIN_EDGES = 200
"""Edges from which on a dense core gets a book too, which the heuristic may not match."""
BOOK_DENSE_DIVISOR = 5
"""Divisor. A core on n vertices is dense if it has at least n² over this many edges."""
BOOK_LISTED_CROSSINGS = 1_600_000
"""Crossings beyond which a book is only counted. To list and check them would take a gigabyte."""
BOOK_LISTED_EDGES = 20_000
"""Edges beyond which a book is only counted. To list its crossings would take minutes."""
BOOK_IMPROVED_VERTICES = 600
"""Vertices up to which the pages are improved, which needs a table of all pairs of places."""
BOOK_ROUNDS = 60
"""Rounds of improvement, at most."""
BOOK_WORK = 5_000_000
"""Cells of that table that all rounds together may visit."""
BOOK_EDGE_WORK = 10
"""Cells that each edge counts as in a round."""
BOOK_MOVE_CHANCE = 0.2
"""Probability that an edge that would gain by it changes its page in a round."""
