"""Notations that satcr was not built for. It may refuse them, but not misread them."""

import networkx as nx
from graph_writers import distances, edges, incidences, lists, nodes, rows, size, table

EDGE_IN_EACH_LINE = r"""
edge({a},{b}).
(edge {0} {1})
({0} . {1})
add_edge({0}, {1}, g);
g.addEdge({0}, {1});
({a})--({b})
<http://x/{a}> <http://x/p> <http://x/{b}> .
:{a} :knows :{b} .
{a} pp {b}
INSERT INTO e VALUES ({0}, {1});
R{i} n{0} n{1} 10
R{i} {0} {1}
l {0} {1}
{0}|{1}|-1
- {a} {b}
* {0}-{1}
- {a} -> {b}
• {a} – {b}
{i}. {a} {b}
{i}) {0}-{1}
{i}. {a}-{b}
{i}. {a} -> {b}
{i}. {a}, {b}
e{i}: {0} {1}
e{i} = ({0},{1})
{i}: {0} {1}
e{i}: {a}-{b}
{i}: {0} -> {1}
Edge {i}: {0} - {1}
e{i} {a} {b}
{i} {0} {1}
{i},{0},{1},{w}
10{i} {0} {1}
{w} {a} {b}
{w}.5 {0} {1}
{a} {w} {b}
{a} [{w}] {b}
{0} ({w}) {1}
{a} {w}% {b}
{a} type{w} {b}
{a} -{w}-> {b}
{a} -> {b} ({w})
{0} -> {1} {w}
{a} -> {b}: {w}
{a} -- {b} [weight={w}];
{0} --{w}-- {1}
{0}-{1} {w}
{a}-{b}: {w}
{a}-{b},{w}
{a} - {b} {w}
{0}-{1}-{w}
({0},{1}) {w}
({0}, {1}): {w}
{a}{b} {w}
{0},{1} {w}
{a},{b} {w}
{a} {b},{w}
{0} to {1}
{a} and {b}
Vertex {0} is connected to vertex {1}.
{a} is adjacent to {b}
source={0} target={1}
from {0} to {1}
{0} ~ {1}
{0} = {1}
{a} => {b}
{a} <- {b}
{a} > {b}
{0}/{1}
{0}:{1}
<{0},{1}>
{a}{b}
{0} & {1} \\
\draw ({0}) -- ({1});
\Edge({a})({b})
{a} <-> {b}: link
{a} -->|x| {b}
{a}[Node {a}] --> {b}
{a}({0}) --> {b}
{a} -- yes --> {b}
[ {a} ] -- [ {b} ]
{0} {1};
{a} {b},
{a} {b}.
[{0} {1}]
({0} {1})
'{a}', '{b}'
"{a} {b}"
<e u="{a}" v="{b}"/>
"""

# An edge, what comes before and after them all, and what stands between two.
FRAMED = [
    ("[{i},] {0} {1}", "     [,1] [,2]\n", "", "\n"),
    ('"{i}" {0} {1}', '"from" "to"\n', "", "\n"),
    ('"{i}" "{a}" "{b}"', '"V1" "V2"\n', "", "\n"),
    ('"{i}",{0},{1}', '"","V1","V2"\n', "", "\n"),
    ("{0},{1}", "g <- make_graph(c(", "))", ", "),
    ("{a}-{b}", "graph_from_literal(", ")", ", "),
    ("edge({0},{1}).", "", "", " "),
    ("{0},{1}", "edge(", ").", ";"),
    ("({a} {b})", "(", ")", " "),
    ("({0},{1})", "buildG (1,{n}) [", "]", ","),
    ("{{{0},{1}}}", "G = graph({{", "}})", ","),
    ("x{0}*x{1}", "ideal(", ")", ","),
    ("add_edge!(g, {0}, {1})", "g = SimpleGraph({n})\n", "", "\n"),
    ("{{source: {0}, target: {1}}}", "const links = [", "];", ",\n"),
    ("{{from: {0}, to: {1}}}", "[", "]", ","),
    ("({a})-[:R]->({b})", "", "", ",\n"),
    ("({0}, {1})", "INSERT INTO e VALUES\n", ";", ",\n"),
    (" {0} | {1}", " u | v\n---+---\n", "\n({m} rows)", "\n"),
    ("| {0} | {1} |", "+---+---+\n| u | v |\n+---+---+\n", "\n+---+---+", "\n"),
    ("R{i} {0} {1} 1k", "* circuit\n", "\n.end", "\n"),
    ("  {0}  {1}  1  0", "\n x\n\n  {n} {m}  0  0 V2000\n", "\nM  END", "\n"),
    ("E {0} {1} {w}", "SECTION Graph\nNodes {n}\nEdges {m}\n", "\nEND\nEOF", "\n"),
    ("{0} {1}", "NAME : G\nTYPE : HCP\nDIMENSION : {n}\nEDGE_DATA_SECTION\n", "\n-1\nEOF", "\n"),
    ("({0},{1})", "set E := ", ";", " "),
    ("{0} {1}", "set E :=\n", "\n;", "\n"),
    ("{0},{1}", "n={n};\nedges=[|", "|];", "|"),
    ("{a} {b}", "*tie data\nfrom to\n", "", "\n"),
    ("{0} {1} 1 1200000{i}", "% sym unweighted\n% {m} {n} {n}\n", "", "\n"),
    ('"e{i}": [{0},{1}]', "{{", "}}", ", "),
    ("(({0},{1}),{w})", "[", "]", ","),
    ("({0},{1}):{w}", "{{", "}}", ","),
    ("({w},'{a}','{b}')", "[", "]", ","),
    ("{0}/{1}", "", "", ", "),
    ("{0}:{1}", "", "", " "),
    ("<{a}, {b}>", "", "", ", "),
    ("{a}{b}", "", "", " "),
    ("{a}{b}", "E = {{", "}}", ", "),
    ("v{0}v{1}", "", "", ", "),
    ("\\{{{0},{1}\\}}", "$E=\\{{", "\\}}$", ", "),
    ("{0}/{1}", "\\foreach \\a/\\b in {{", "}}", ","),
    ("  {a} --- {b}", "graph LR\n", "", "\n"),
    ("  {a} --> {b}", "graph TD\n", "", "\n"),
    ("[{a}] --> [{b}]", "@startuml\n", "\n@enduml", "\n"),
    ("{0} {1}", "", "", "; "),
    ("{0} {1}", "", "", " "),
    ('"{a}-{b}"', "[", "]", ", "),
    ('"{a}{b}"', "[", "]", ", "),
    ("{0} {1}", "", "\n0 0", "\n"),
    ("{0},{1}", "from,to\n", "\nTotal,{m}", "\n"),
    ("{a},{b}", "from,to\n", "\nTotal,{m}", "\n"),
    ("{0} {1}", "1\n{n} {m}\n", "", "\n"),
    ("{0} {1}", "{n} {m} 3\n", "", "\n"),
    ("{0} {1} {w}", "{n} {m}\n", "", "\n"),
    ("{0} {1}", "{m} {n}\n", "", "\n"),
    ("{0} {1} {w}", "{n} {m}\n", "\n1 {n}", "\n"),
    ("{0} {1}", "n={n} m={m}\n", "", "\n"),
    ("{0} {1}", "Nodes: {n}\nEdges: {m}\n", "", "\n"),
    ("{a} {b}", "{n} nodes\n{m} edges\n", "", "\n"),
    ("{0} {1}", "Edges: ", "", "\n"),
    ("{a} {b}", "Edges: ", "", "\n"),
    ("{0}-{1}", "Edges: ", "", "\n"),
    ("{a},{b}", "E: ", "", "\n"),
    ("{w},{a},{b}", "cost,city1,city2\n", "", "\n"),
    ("{i},{0},{1}", "nr,von,nach\n", "", "\n"),
    ("{a},{b}", "parent,child\n", "", "\n"),
    ("{a},{b}", "u,v\n", "", "\n"),
    ("{a},{b}", "Node A,Node B\n", "", "\n"),
    ("{a} {b}", "V1 V2\n", "", "\n"),
    ("G{0}\tID{0}\tG{1}\tID{1}", "geneA\tidA\tgeneB\tidB\n", "", "\n"),
    ("{a},p{w},{b},q{w}", "source,source port,target,target port\n", "", "\n"),
    ("{i}0,{i}5,{a},{b}", "start,end,from,to\n", "", "\n"),
    ('<edge from="{a}" to="{b}"/>', "<gxl><graph>\n", "\n</graph></gxl>", "\n"),
    ("{a}={b}", "[edges]\n", "", "\n"),
    ("[{{{0},{1}}},{w}]", "G := Graph({{", "}});", ","),
    ("[{0},{1}]", "G := Digraph({{", "}});", ","),
    ("{{{0},{1}}}->1", "AdjacencyGraph[SparseArray[{{", "}}]]", ","),
    ("{{{0},{1}}}->1", "{{", "}}", ","),
]

# A row, a neighbour, and what stands between two neighbours.
LISTS = [
    ("CONECT {0} {1}",),
    ("{0} -> {1}",),
    ("{a} -> {1}", "{a}", ", "),
    ("{a} -> {1}", "{a}"),
    ("{a}->{1}", "{a}", "->"),
    ("{a} -- {{{1}}}", "{a}"),
    ("{0} = {1}",),
    ("{a} = [{1}]", "{a}", ", "),
    ("{0} | {1}",),
    ("{a} | {1}", "{a}"),
    ("{a}\t{1}", "{a}", ","),
    ("{a}: {1}", "{a}", ""),
    ("{0} {d} {1}",),
    ("{0}: {d} {1}",),
    ("{0} ({d}): {1}",),
    ("{a}: {d} {1}", "{a}"),
    ("{d}: {1}",),
    ("{1}",),
    ("{0} {1} -1",),
    ("{0} {1}",),
    ("{a},{1}", "{a}", ","),
    ("{0}: {1} 0",),
    ("{0}: {1}", "{0} {w}"),
    ("{0}: {1}", "({0},{w})"),
    ("{a}: {1}", "{a}({w})"),
    ("{0} {1}", "{0},{w}"),
    ("{0} {1}", "{0}:{w}"),
    ("Vertex {0}: {1}",),
    ("Node {a} -> {1}", "{a}"),
    ("{0} 0 0 {1}",),
    ("{a}\n{1}", "  {a}", "\n"),
]

FOREIGN = {
    **{edge: lambda g, edge=edge: edges(g, edge) for edge in EDGE_IN_EACH_LINE.strip().split("\n")},
    **{repr(f): lambda g, f=f: size(g, f[1]) + edges(g, f[0], f[3]) + size(g, f[2]) for f in FRAMED},
    **{repr(form): lambda g, form=form: lists(g, *form) for form in LISTS},
    "network text": lambda g: "\n".join(nx.generate_network_text(g)),
    "latex": lambda g: nx.to_latex(g, pos={v: (v, v) for v in g}),
    "labels last": lambda g: nodes(g, "{a}x", ",") + ",name\n" + rows(g, "{1},{a}x", ","),
    "lad from 1": lambda g: size(g, "{n}\n") + lists(g, "{d} {1}"),
    "lad with labels": lambda g: size(g, "{n}\n") + lists(g, "1 {d} {1}", base=0),
    "distances": lambda g: table(distances(g)),
    "incidences": lambda g: table(incidences(g)),
    "incidences by edge": lambda g: table(zip(*incidences(g), strict=True)),
    "-1 for no edge": lambda g: rows(g, cells=("-1", "1")),
    "matrix with colons": lambda g: rows(g, "{0}: {1}"),
    "triangle without labels": lambda g: rows(g, keep=lambda u, v: v > u),
    "aligned blanks": lambda g: "  " + nodes(g, "{a}", " ") + "\n" + rows(g, "{a} {1}", cells=" 1"),
    "labels, then edges": lambda g: nodes(g, "{0} {a}") + "\n\n" + edges(g, "{0} {1}"),
    "two tables": lambda g: "id,label\n" + nodes(g, "{0},{a}") + "\nsource,target\n" + edges(g, "{0},{1}"),
    "columns": lambda g: repr({"source": [u for u, _ in g.edges], "target": [v for _, v in g.edges]}),
    "complement": lambda g: f"H = Graph({nx.to_dict_of_lists(nx.complement(g))})\nG = H.complement()",
    "two parts": lambda g: f"E = {list(g.edges)[:2]}\nE += {list(g.edges)[2:]}",
    "two lists": lambda g: f"outer = {list(g.edges)[:2]}\ninner = {list(g.edges)[2:]}",
    "a loop": lambda g: f"G = Graph()\nfor e in {list(g.edges)}:\n    G.add_edge(e)",
}
