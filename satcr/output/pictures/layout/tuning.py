"""The numbers that say what a good layout is, and how hard to look for one.

They are matters of taste and of time, found by trial. None can make a picture wrong, since its crossings are
counted afterwards. Lengths are in units of a typical short edge. The measures of one kind of picture, such
as the loops of a strip, stand in the module that draws it, and those of the page in `compose`.

A kernel gets these numbers as arguments. Compiled in, they would outlive a change here, in numba's cache.
"""

# The energy: weights of its terms. A node is a vertex, a crossing or a bend, and a piece joins two nodes.
TENSION = 0.7  # on the squared length of an edge, between two of its vertices or crossings
SLACK = 0.9  # the tension is divided by this power of that length, so that outer edges may be long
VERTEX_CHARGE = 1.0  # two nodes repel each other with the product of their charges
CROSSING_CHARGE = 0.35
BENDING = 1.0  # on the squared angle by which an edge turns at a node
SHORTEST_BEND = 0.3  # bending costs more between short pieces, but no more than at this length
STRAIGHT = 100.0  # how much stiffer an edge is once it has been chosen to be straight
SQUARE_CROSSING = 0.4  # on the squared difference between the angle at a crossing and a right angle
EVEN_FAN = 0.12  # likewise, between the angles round a vertex and equal ones
CROSSING_PUSH = 0.2  # between two crossings of straight edges, which have no nodes
CROSSING_SOFTNESS = 0.002  # added to their squared distance, so that an edge can pass over a crossing
SLANT = 0.3  # on the squared cotangent of the angle at such a crossing

# The energy: from how far an edge repels a node.
VERTEX_REACH = 0.75
CROSSING_REACH = 0.5
BEND_REACH = 0.35
OWN_REACH = 0.12  # for any node that lies on that edge
SIGHT = 0.8  # more than all of these; a piece that is further from a node is not looked at

# The minimiser.
SAFE_SHARE = 0.45  # of its smallest gap, that a node may move in one step; it must be below a half
REMEMBERED_STEPS = 6  # by L-BFGS
LEAST_CURVATURE = 1e-3  # keeps the step of a node finite where no term holds it
STEP_TRIES = 8  # how often a step is tried, ever shorter, until it lowers the energy
STEP_SHRINK = 3  # how many times shorter each of those tries is
SETTLED = 1e-4  # stop when the last values of the energy differ by less than this share of it
SETTLED_VALUES = 10  # how many values those are
WORK_PER_STEP = 100_000  # the most that a step may cost on average, in pairs of a node and a piece
ZOOM = 1.3  # by which a whole sketch grows or shrinks before the first step, while that helps

# Steps of the minimiser. Each run sets the weights afresh from the lengths, so two runs do more than one.
ROUGH_STEPS = 60
FINE_STEPS = 200
HASTY_STEPS = 40  # in place of the fine ones, for a small component of a large drawing
LARGE_DRAWING = 1000  # its nodes
SMALL_COMPONENT = 0.25  # its share of them

# Curved edges.
ATTEMPTS = 8  # outer faces to try for each component
NODES_IN_ALL_ATTEMPTS = 800  # a large drawing gets fewer attempts
EMBEDDINGS = 4  # from which the outer faces are chosen
ATTEMPTS_PER_FINALIST = 4  # the best attempt is polished, and one more for each so many
PIECE_LENGTH = 0.8  # longer pieces are divided, so that they can curve
MOST_PARTS = 6  # into which a piece is divided at once
MOST_PIECES = 2000  # roughly; in a larger sketch the pieces stay longer
SAGS = (0.05, 0.08, 0.14, 0.2, 0.32)  # in turn, edges within these shares of their chords are made straight
LOOKS_STRAIGHT = 0.05  # an edge that stays so near its chord counts as straight
CURVE_COST = 0.9  # the energy that it is worth to have one more edge straight
OUTER_CROSSING_COST = 1.5  # and to have one crossing fewer on the outer face

# Straight edges by annealing, in the unit disc. Work is counted in pairs of edges that are looked at.
MOST_EDGES_ANNEALED = 64  # with more, annealing from a random start has no chance
ANNEALING_WORK = 20_000_000  # for each attempt, with symmetry and again without
FULL_WORK_EDGES = 20  # with fewer edges, the work shrinks as the cube of their number
LAST_RESORT_DIVISOR = 4  # annealing without symmetry gets so much less work if there is a drawing already
START_SQUARE = 0.7  # half the side of the square in which the vertices start
START_TEMPERATURE = 0.6  # in crossings
FIRST_SWEEPS = 150  # moves for each orbit in the first round; each further round has half as many more
SYMMETRIC_SWEEPS = 8  # but at most this many times the square of the number of orbits
PLAIN_SWEEPS = 40  # the same without symmetry
RUN_OVERHEAD = 300  # what a run is charged on top of its moves, in moves
ENOUGH_PER_GROUP = 3  # drawings with one group of symmetries
ENOUGH_IN_ALL = 12  # drawings after which no further round starts
WIDEST_GAP = 0.1  # that annealing wants between a vertex and an edge
GAP_TIMES_EDGES = 1.5  # with many edges, it wants this divided by their number

# Straight edges by pulling a drawing taut.
TAUT_STIFFNESS = (1.0, 5.0, 30.0, 300.0)  # of the edges at their crossings, in turn
VERTICES_PER_UNFOLDING = 60  # a planar graph gets one more fine run for each so many vertices
MOST_UNFOLDINGS = 6
MOST_MENDED = 6  # wrong crossings that annealing is asked to remove afterwards
MENDING_RADIUS = 0.8  # to which the drawing is scaled for that
MENDING_TEMPERATURE = 0.15
MENDING_WORK = ANNEALING_WORK // 4
ATTEMPTS_PER_TAUT_DRAWING = 3  # stop with one drawing, and one more for each so many attempts

# Which straight drawing wins. A gap is the room round a vertex or a crossing, as a share of the width.
CLEAR_GAP = 0.09  # more is no gain
LEGIBLE_GAP = 0.008  # less is no use
LEGIBLE_NODES = 30  # with more vertices and crossings, that limit falls as the root of their number
MEAN_GAP_WEIGHT = 0.1  # what the mean gap adds to the merit, which the smallest gaps decide
SYMMETRY_BONUS = 1.2  # a factor on the merit, for any symmetry
SYMMETRY_EXPONENT = 0.2  # a further factor is this power of the number of symmetries
TAUT_BONUS = 1.12  # only in a taut drawing do pendant parts hang outside, which is worth a little room
SYMMETRISED_GAP = 0.8  # making a near symmetry exact must leave this share of the smallest gap
