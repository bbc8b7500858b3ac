"""The numbers that tune the search, in one table, grouped by technique.

None of them bears on soundness. They decide what is tried, when, and for how long, and so how soon an answer
comes. Each entry gives its unit, and then its meaning. Where it gives no reason, the value was found by
trial.

Code reads a number where it needs it, as `tuning.NAME`, and never imports or copies it. So a test can change
any of them with the fixture `tune`. This module imports nothing.

A kernel has the numbers that it reads built in. If one is changed here, just the kernels that read it are
compiled again. But `tune` does not reach a kernel that the process has already loaded.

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

# ---- The heuristic's runs (heuristic/restarts.py). A price or a temperature is in typical weights. ----

LARGE_EDGES = 600
"""Edges from which on the heuristic takes no guide, and has no price for each pair of a plain graph."""
DARTS_PER_STEP = 1_000_000
"""Darts that the heuristic visits between two looks at the clock."""
PLANARITY_TESTS_PER_STEP = 40
"""Planarity tests that it makes between two looks, beyond those for which these darts suffice."""
DRAW_MOVES_PER_EDGE = 10
"""Moves for each edge and each unit of effort, where the heuristic works alone."""
RUN_MOVES_PER_EDGE = 4
"""Moves for each busy edge in the shortest run without a guide."""
BUSY_EDGES = 100
"""Edges that count as busy at most, in a drawing with no crossings."""
BUSY_EDGES_PER_CROSSING = 3
"""Edges that each crossing adds to that."""
RUN_TEMPERATURES = 0.3, 0.15, 0.25
"""Temperatures that the runs without a guide take in turns."""
FULL_HEAT_EDGES = 100
"""Edges beyond which the temperatures fall."""
COOLING_POWER = 0.25
"""Power of the number of edges with which they then fall."""
FROM_BEST_CHANCE = 0.2
"""Chance that a run without a guide goes on from the best drawing."""
LARGE_FROM_BEST_CHANCE = 0.6
"""Chance of that in a large graph."""
SWEEP_ORDER_CHANCE = 0.7
"""Chance that a fresh start takes the edges in a sweep across the graph, and not at random."""
SWEEP_ORDER_NOISE = 1e-3
"""Noise that breaks the ties between the places of vertices in such a sweep."""
PRICE_SCALES = 1, 0.3
"""Factors. With weights, a run takes as typical the weight of a random pair, times one of these."""
GUIDED_RUN_CHANCE = 0.8
"""Chance that a run follows the LP's x, once there is one."""
GUIDED_STAGES = (0.6, 0.25), (0.25, 0.2), (0.0, 0.15)
"""The discount on the pairs that x crosses, and the temperature, in each stage of a guided run."""
GUIDED_MOVES_PER_EDGE = 2
"""Moves for each edge in each stage."""
GUIDE_BOOST = 30
"""Factor up to which x is magnified, at random, so that small values earn the discount too."""
GUIDE_NOISE = 0.1
"""Noise on the crossings that x has on an edge, when a guided run orders the edges by those."""
FIRST_FINE = 0.5
"""Price of a crossing too many for a capacity, when a drawing is begun."""
FIRST_FINE_OF_A_BAN = 4.0
"""Price of that where the capacity allows none."""

# ---- The heuristic's moves (heuristic/insertion.py, routing.py). Kernels read these. ----

STAR_MOVE_CHANCE = 0.7
"""Chance that a move takes out a vertex with its edges, and not one edge."""
ANY_EDGE_UP_TO = 200
"""Edges. Of m, a move picks any with the chance of this over m, and else one that is crossed."""
STAR_FACES = 300
"""Faces that are looked at for a vertex whose edges had no crossing."""
STAR_FACES_GROWTH = 30
"""Faces that are added, times the square of its edges' crossings."""
FACE_REACH = 8
"""Temperatures by which a face may be dearer than the best, and still have a chance."""
FACE_SWEEP_GAIN = 0.2
"""Price. The distances to the faces count as found once a sweep shortens them by less, in all."""
FREE_CROSSING_PRICE = 0.02
"""Price that is added to every crossing, so that drawings do not fill with those that cost nothing."""
CORNER_NOISE = 1e-3
"""Noise that breaks the ties between the corners at which a route may start."""
ROUTE_ATTEMPTS = 8
"""Searches for a route that crosses no edge twice."""
TOLL_GROWTH = 4
"""Factor by which an edge that was crossed twice gets dearer."""
FINE_GROWTH = 1.03
"""Factor on a fine after each move that leaves its capacity exceeded."""
FINE_DECAY = 0.998
"""Factor on a fine after any other move."""
LEAST_FINE = 0.1
"""Price below which no fine falls."""
GREATEST_FINE = 30.0
"""Price above which none rises."""

# ---- Solving the LP (lp/relaxation.py). Its values are in typical weights. ----

LP_STEP = 0.2
"""Step of the proximal method. It is short, so as to follow new cuts."""
POLISH_STEP = 6.0
"""Step before a bound is taken. It is long, so as to make the duals feasible."""
DUAL_DISCOUNT = 0.0005
"""Weight by which the duals aim below each pair's, so that their error seldom takes them above it."""
CUT_VIOLATION = 0.005
"""Violation that a cut needs to become a row."""
ENTRIES_PER_SOLVE = 50_000
"""Entries of the rows that the sweeps of one solve visit, within the next three limits."""
LEAST_SWEEPS = 3
"""Sweeps of one solve, at least."""
LEAST_POLISH_SWEEPS = 4
"""Sweeps of one polish, at least."""
MOST_SWEEPS = 20
"""Sweeps of either, at most."""
THOROUGH_EFFORT = 3
"""Factor on the sweeps after a jolt to the LP, in the search for a ray, and in a second polish."""
IDLE_SOLVES = 5
"""Solves for which a row may have no dual before it is dropped."""
SPARE_ROWS = 100
"""Rows that are kept when there are too many, beyond those for the columns."""
ROWS_PER_COLUMN = 1.5
"""Rows that are then kept for each column."""
ROWS_OVERSHOOT = 1.3
"""Factor by which the busy rows must exceed that number to be too many."""
UNFOLDED_IMAGES = 3
"""Images that a tight row gets when symmetries are lost, for each part into which a column splits."""
UNFOLDED_ROWS_PER_COLUMN = 2
"""Rows that these images may make for each column, beyond the spare rows."""
MOST_UNFOLDED_ROWS = 3000
"""Rows that they may make in all."""

# ---- Its sweeps (lp/proximal.py, probing.py). Kernels read these. ----

CLEAR_SLACK = 0.02
"""Slack from which on a row without a dual sits out the remaining sweeps of a solve."""
CURVATURE_IF_POSITIVE = 1.1
"""Weight of a column with x > 0 in the divisor of a dual's step. In Newton's step it would be 1."""
CURVATURE_IF_ZERO = 0.1
"""Weight of a column with x = 0 there. In Newton's step it would be 0."""

# ---- Rounds of cuts (lp/cutting.py). Work is counted in shortest walks. ----

FIRST_VIOLATION = 0.5
"""Violation that is taken as usual before any cut is found."""
VIOLATION_LEAST_WEIGHT = 0.1
"""Weight that a batch has in the running mean of the violation, at least."""
VIOLATION_FULL_WEIGHT_CUTS = 100
"""Cuts in a batch that add 1 to that weight."""
VIOLATION_FADING = 0.6
"""Factor on that mean after a round without a new cut."""
CALM_VIOLATION = 0.3
"""Violation below which the cuts may count as stalled."""
UNCALM_PATIENCE = 4
"""Factor on the patience, after which they may do so at any violation."""
ROWS_PER_TREND_ROUND = 20
"""Rows for each round, beyond two, over which the trend of a small LP is judged."""
FAR_FROM_GOAL = 3
"""Typical weights that count as missing to the goal, at most."""
LEAST_MISSING = 0.03
"""Weight that counts as missing, at least."""
ROUNDS_PER_DROP = 4
"""Rounds between two droppings of idle rows."""
GOOD_SOURCE_YIELD = 0.5
"""Fraction of what tight rows yield for their work, above which a source rests less, and else more."""
SHORT_REST = 8
"""Rounds of rest below which a source is woken if the tight rows yield nothing."""
LONGEST_REST = 32
"""Rounds of rest, at most."""
LEAST_WORK = 1000
"""Work that a source is charged at least."""
SUBDIVISION_WORK = 500
"""Work that one subdivision is charged."""
CYCLES_WORK = 1500
"""Work that one search for cuts of two cycles is charged."""
FRESH_PERIOD = 4
"""Rounds of rest with which the fresh starts for K5 and K3,3 begin."""
FRESH_K5_ROUND = 6
"""Round of the first fresh start for K5."""
FRESH_K33_ROUND = 8
"""Round of the first for K3,3."""
FROM_KIN_CHANCE = 0.75
"""Chance that a fresh start grows from the rows of a related pattern, if there are any."""
PATTERN_TRIES = 3
"""Batches in which a new pattern that may lie anywhere has to show a violated cut."""
LEAST_ROW_TRIES = 8
"""Tries that a round makes to improve a tight row, at least."""
TRIES_PER_TIGHT_ROW = 2
"""Tries that each tight row adds."""
MOST_ROW_TRIES = 160
"""Tries, at most."""
ROW_TRIES_TIMES_EDGES = 40_000
"""Tries times edges, at most."""
LEAST_SUBDIVISIONS = 2
"""Subdivisions that are found at once, at least."""
MOST_SUBDIVISIONS = 4
"""Subdivisions, at most."""
SUBDIVISIONS_TIMES_EDGES = 2000
"""Subdivisions times edges, between those limits."""
CYCLES_CUTS = 50
"""Cuts of two cycles that a round adds at most."""
LEAST_LENGTH_PRICE = 0.01
"""Price that a row of the usual length pays for its length, at least."""
FIRST_ROW_LENGTH = 100
"""Entries that are taken as usual before there is a row."""
NEAR_MISS = 0.05
"""Typical weights by which a polish may fall short of a threshold, and be tried again with more effort."""
NEAR_MISS_PROMISE = 0.01
"""Weight by which the LP must then seem to be above that threshold."""

# ---- The search for walks (lp/cuts/minors.py). An effort is (moves of each vertex, first temperature). ----

EFFORT_FROM_ROWS = 0.8, 0.1
"""Effort on the walks of a tight row."""
EFFORT_FROM_SUBDIVISIONS = 2, 0.3
"""Effort on a Kuratowski subdivision."""
EFFORT_FROM_RANDOM_PLACES = 7, 6.0
"""Effort on a pattern whose vertices start at random places."""
EFFORT_FROM_GIVEN_PLACES = 4, 0.3
"""Effort on one that starts where it was found as a minor."""
EFFORT_FROM_SMALLER_PATTERN = 2, 0.2
"""Effort on the walks of a related pattern, some of whose vertices were copied."""
EFFORT_FROM_LARGER_PATTERN = 1, 0.2
"""Effort on them if vertices were only left out."""
OWN_LP_EFFORT_FROM_ROWS = 2, 0.3
"""Effort on a tight row, in the search for an LP that holds its own rows, as that of a periodic family
does."""
OWN_LP_EFFORT_FROM_SUBDIVISIONS = 2, 0.0
"""Effort on a subdivision there."""
OWN_LP_LENGTH_PRICE = 2e-4
"""Price that this search adds to each pair."""
OWN_LP_FULL_PRICE_PAIRS = 2000
"""Pairs beyond which that price falls in proportion."""
OWN_LP_VIOLATION = 1e-3
"""Violation that its cuts need."""

# ---- Its moves and starts (lp/cuts/rerouting.py, subdivisions.py). Kernels read these. ----

CLASH_PRICE = 8.0
"""Price of a vertex that is shared by walks that must be disjoint."""
LEAST_STEP_PRICE = 1e-4
"""Price of an edge of a walk, at least."""
SKIP_VERTEX_CHANCE = 0.2
"""Chance that a vertex of the pattern is passed over, as they move in turns."""
NOISY_MOVES_FRACTION = 0.6
"""Fraction of the moves after which the noise has died away."""
WALK_SWEEP_GAIN = 0.05
"""Price. Shortest walks count as found once a sweep shortens them by less, in all lanes together."""
SUBDIVISION_DISTANCE_WEIGHT = 0.5
"""Crossings that each step away from a random vertex counts as, at most, in the score of an edge's end."""
SUBDIVISION_LEAST_NOISE = 0.02
"""Noise on that score, at least."""
SUBDIVISION_NOISE = 0.8
"""Noise that may come on top of that."""

# ---- Pairs of cycles (lp/cuts/cycles.py) ----

SHORT_CYCLES = 400
"""Cycles that are listed."""
LONGEST_CYCLE = 16
"""Edges that one of them may have."""
CYCLE_SEARCH_CELLS = 5_000_000
"""Paths times vertices, beyond which the search for cycles follows only a sample of the paths."""
CYCLES_VIOLATION = 0.01
"""Violation that a cut of two cycles needs."""
BEST_CYCLES_LOAD = 0.9
"""Load of the two cycles that promise most as a branching."""
CYCLES_LOAD_WIDTH = 0.6
"""Distance from that load at which the promise has fallen by the factor e."""
NEAR_CYCLES_LOAD = 0.25
"""Distance from it within which cycles are probed."""
FAR_CYCLES_LOAD = 0.7
"""Distance that serves if there are none so near."""
CYCLES_HOPE_NOISE = 0.1
"""Relative noise on their ranking."""
CYCLES_SCORE_FADING = 0.7
"""Factor on the old scores of two cycles, each time that they are probed."""

# ---- Which patterns are tried (lp/lemmas.py, linear.py) ----

ALWAYS_K3N = 7
"""The n up to which K3,n is offered in any case."""
LARGEST_K3N = 19
"""The n up to which it is offered if the one before was of use."""
COMPLETE_PATTERNS = (7,), (5, 5)
"""The parts of K7 and K5,5. With K3,n for odd n, these are the small complete graphs that counting over their
own subgraphs does not settle."""
K57_AFTER_FRACTION = 0.5
"""Fraction of the bound that K5,5 must carry, for K5,7 to be offered."""
K57_SECONDS = 100
"""Seconds that must be left for K5,7, whose lemma takes a good part of them."""
MINOR_LEAST_KEPT = 4
"""Vertices that a minor of the graph itself keeps, at least. The rest are contracted."""
MINOR_MOST_KEPT = 10
"""Vertices that it keeps at most."""
MINOR_LEAST_EDGES = 12
"""Edges of such a minor, at least."""
MINOR_MOST_EDGES = 36
"""Edges that it has at most. A lemma beyond K9 is out of reach."""
LEMMA_MOST_CROSSINGS = 36
"""Crossings of a pattern other than K3,n, at most: those of K9."""
LEMMA_ABOVE_GOAL = 4
"""Crossings by which a pattern's value may exceed the goal of the search."""
CHEAP_LEMMA = 9
"""Crossings up to which a lemma counts as cheap."""
SLOW_LEMMA = 25
"""Crossings beyond which a lemma may take seconds, so the bound without it is derived first."""
CHEAP_PATTERN_FRACTION = 0.04
"""Fraction of the bound. A pattern that carries less is not worth its long rows."""
DEAR_PATTERN_FRACTION = 0.2
"""Fraction of the bound. A pattern that carries less is not worth a lemma that needs a search."""

# ---- The LP at the root (lp/linear.py) ----

QUICK_PAIRS = 600
"""Pairs up to which a few rounds take less time than finding the symmetries, and mostly settle the graph."""
QUICK_EDGES_PER_VERTEX = 3
"""Edges for each vertex, below which that holds."""
QUICK_ROUNDS = 6
"""Rounds that such a graph gets before its symmetries are found."""
ROOT_PATIENCE = 6
"""Rounds over which the root's gain is measured."""
KURATOWSKI_TOLERANCE = 0.3
"""Fraction of what is missing that those rounds must gain, with the cuts of K3,3 and K5."""
PATTERN_TOLERANCE = 0.1
"""Fraction that they must gain with a new pattern."""
LAST_TOLERANCE = 0.05
"""Fraction that they must gain after the last pattern."""
GUIDE_AFTER_ROUNDS = 10
"""Rounds after which x guides the heuristic."""
EARLY_ROUNDS = 60
"""Rounds before which the first cuts may count as still coming thick and fast."""
EARLY_VIOLATION = 0.08
"""Violation that they need for that."""
FLAT_ROUNDS = 3
"""Rounds for which the value must be one whole number, to have come to rest."""
FLAT_TOLERANCE = 0.03
"""Weight by which it may miss that number."""
FLAT_RELATIVE_TOLERANCE = 0.001
"""Fraction of the value that is added to that."""
BOUND_AFTER = 0.5
"""Seconds, at least, between two bounds that only the clock asks for."""
BOUND_TIME_FRACTION = 0.05
"""Fraction of the time that those may take."""
BOUND_ROUNDS = 2, 30
"""A factor and a number of rounds. A bound is also due after so many times the rounds that the last one had,
and so many more."""
BOUND_ROUNDS_WITHOUT_DRAWING = 1.3, 3
"""The same, while there is no drawing."""
ROOT_ROWS_PER_WAIT = 150
"""Rows for each round that passes between two tries to reach the goal exactly."""
ROOT_MOST_WAIT = 4
"""Rounds that pass between them, at most."""
JUST_PAST_GOAL = 0.5
"""Typical weights by which the LP may be past the goal, for only a bound that reaches it to be wanted."""
SAVE_CUTS_AFTER = 5.0
"""Seconds, at least, between two saves of the cuts."""
SAVE_LAST_CUTS_AFTER = 0.5
"""Seconds that a run which is cut short must have had, to save its cuts at the end."""

# ---- The LP at a node (lp/branching.py) ----

CATCH_UP_PATIENCE = 4
"""Rounds over which the gain is measured, while a node that starts from the root's cuts catches up."""
CATCH_UP_TOLERANCE = 0.1
"""Fraction of what is missing that they must gain."""
CATCH_UP_MARGIN = 0.1
"""Typical weights beyond the goal at which it has caught up in any case."""
NODE_FIRST_EFFORT = 2
"""Factor on the sweeps of a node's first solve."""
NODE_PATIENCE = 3
"""Rounds over which a node's gain is measured, at the goal."""
NODE_PATIENCE_PER_CROSSING = 2
"""Rounds that each typical weight to the goal adds."""
NODE_TOLERANCE = 0.3
"""Fraction of what is missing that they must gain, near the goal. Further off it falls in proportion."""
NODE_MARGIN_PER_ROW = 2e-5
"""Weight for each row, by which the LP must be past the goal before the exact bound is tried."""
NODE_MOST_MARGIN = 0.03
"""Weight that this margin is at most."""
NODE_ROWS_PER_WAIT = 300
"""Rows for each round that passes between two such tries."""
NODE_MOST_WAIT = 3
"""Rounds that pass between them, at most."""
TWINS_GAP = 0.5
"""Typical weights from the goal within which a node splits on twins."""
FRACTIONAL_X = 0.01, 0.95
"""Limits between which x on a pair is worth a split."""
FRACTIONAL_TWIN = 0.05, 0.95
"""Limits between which the fractional part of a twin's crossings is worth one."""
ORBIT_MASS = 0.4
"""Crossings of x on an orbit, from which on a node splits on one of its pairs without a probe."""
ORBIT_SIZE = 3
"""Pairs that the orbit must have for that."""
PROBED_PAIRS = 2
"""Single pairs that are probed beside the cycles."""
PROBED_PAIR_OFF_HALF = 0.15
"""Crossings by which x on their orbits may differ from 1/2."""
PROBE_BATCHES_GROWTH = 2.5
"""Batches of sets that are probed beyond the first, times the square of the gap to the goal."""
MOST_PROBE_BATCHES = 6
"""Batches, at most."""
PROBE_SWEEPS = 3
"""Sweeps of a probe."""
FINAL_PROBE_SWEEPS = 9
"""Sweeps of the final probe, among the best of more than two batches."""
LEAST_PROBE_GAIN = 0.003
"""Typical weights that each case of a split is taken to gain at least."""

# ---- The steps of a certificate (lp/exact.py) ----

FEW_CUTS = 100
"""Rows up to which each is a step of the proof, which a person can follow. More share one step a pattern."""
STEP_CELLS = 2**23
"""Walks of one step times the size of the graph, at most, as a checker needs a table that large."""

# ---- Proofs to be checked by hand (lp/by_hand/packing.py) ----

PACKING_MOST_EDGES = 150
"""Edges beyond which none is looked for."""
PACKING_HINT_TRIES = 3
"""Subdivisions that are taken from each hint."""
PACKING_ROUNDS = 40
"""Rounds of new subdivisions, at most."""
PACKING_PATIENCE = 5
"""Rounds over which the gain is measured."""
PACKING_TOLERANCE = 0.02
"""Fraction of what is missing that they must gain."""
PACKING_STARTS = 8
"""Local searches in a round."""
PACKING_MOVES = 16
"""Moves in each."""
PACKING_PRICE_NOISE = 0.02
"""Relative noise on the prices of the pairs."""
PACKING_PLACE_NOISE = 0.1
"""Relative noise on the cost of a place for a branch vertex."""
PACKING_TRADES = 6
"""Trades of one subdivision for another that may fail in a row."""
PACKING_DROPS_TRIED = 5
"""Light subdivisions among which the one to drop is chosen."""

# ---- Small graphs (small/). Kernels read most of these. A turn is a batch of cuts. ----

SMALL_AFTER_GRAPHS = 60
"""Graphs at the start of a command's input that take the full search, so that a few need no further kernel.
"""
SMALL_MOST_VERTICES = 30
"""Vertices of the whole graph, up to which it may take this path."""
SMALL_MOST_EDGES = 45
"""Edges of the whole graph, up to which it may."""
SMALL_MOST_ROWS = 600
"""Rows for which its LP has room."""
SMALL_MOST_ENTRIES = 60_000
"""Entries for which it has room."""
SMALL_MOST_CROSSINGS = 20
"""Crossings beyond which a graph is left to the full search."""
SMALL_TURNS = 160
"""Turns after which it is."""
SMALL_DRAWING_PERIOD = 4
"""Turns between two runs of the heuristic."""
SMALL_SPARSE = 1.8
"""Edges for each vertex, below which each odd turn has a run too."""
SMALL_TEMPERATURE = 0.3
"""Temperature of those runs."""
SMALL_FIRST_SUBDIVISIONS = 3
"""Turn before which all cuts start from a subdivision."""
SMALL_SUBDIVISION_PERIOD = 8
"""Turns between two later ones in which they do."""
SMALL_FIRST_SCRATCH = 5
"""Turn from which on cuts may start from scratch."""
SMALL_SCRATCH_PERIOD = 3
"""Turns between two in which they do. In the rest they start from tight rows."""
SMALL_SCORE_NOISE = 0.5
"""Noise on the crossings of an edge, by which the edges of a subdivision are chosen."""
SMALL_SLACK_ROW_CHANCE = 0.1
"""Chance that a row without a dual is taken as a start."""
SMALL_MOVES = 5
"""Moves that improve a batch of walks."""
SMALL_HEAT = 0.4
"""Temperature of the first of those."""
SMALL_SCRATCH_SWEEPS = 4
"""Moves of each vertex in a start from scratch."""
SMALL_SCRATCH_HEAT = 6.0
"""Temperature of the first of those."""
SMALL_LENGTH_PRICE = 0.003
"""Price that is added to each pair in the search for walks."""
SMALL_VIOLATION = 0.02
"""Violation that a cut needs to become a row."""
SMALL_STEP = 0.3
"""Step of the proximal method."""
SMALL_SWEEPS = 4
"""Sweeps in each turn."""
SMALL_POLISH_SWEEPS = 8
"""Sweeps whose mean duals give the exact bound."""
SMALL_BOUND_MARGIN = 0.01
"""Crossings by which the LP must be above the lower bound, before the exact one is tried."""
