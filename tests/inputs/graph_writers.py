"""Graphs on the vertices 0 to n − 1, written as other programs and people write them."""

import io
import json
import struct

import networkx as nx
import openpyxl

LETTERS = "abcdefghijklmnopqrstuvwxyz"


def edges(g, template, between="\n", base=1):
    """{0} and {1} are the ends as numbers, {a} and {b} as letters; {i} counts, and {w} is a weight."""
    return between.join(
        template.format(u + base, v + base, a=LETTERS[u], b=LETTERS[v], i=i + base, w=(3 * u + v) % 4 + 1)
        for i, (u, v) in enumerate(g.edges)
    )


def nodes(g, template, between="\n", base=1):
    return between.join(template.format(v + base, a=LETTERS[v], z=v) for v in g)


def lists(g, template, item="{0}", inner=" ", between="\n", base=1, once=False):
    """{0} or {a} is the vertex, {1} its neighbours, and {d} their number."""
    rows = []
    for v in g:
        others = [w for w in sorted(g[v]) if w > v or not once]
        items = inner.join(item.format(w + base, a=LETTERS[w], w=(v + w) % 3 + 1) for w in others)
        rows.append(template.format(v + base, items, a=LETTERS[v], d=len(others)))
    return between.join(rows)


def rows(g, template="{1}", inner=" ", between="\n", cells="01", keep=lambda u, v: True):
    lines = (inner.join(cells[g.has_edge(u, v)] for v in g if keep(u, v)) for u in g)
    return between.join(template.format(u + 1, line, a=LETTERS[u]) for u, line in enumerate(lines))


def table(matrix, inner=" "):
    return "\n".join(inner.join(f"{x:g}" for x in row) for row in matrix)


def size(g, template="{n} {m}\n"):
    return template.format(n=len(g), m=len(g.edges))


def saved(write, **options):
    def writer(g):
        write(g, stream := io.BytesIO(), **options)
        return stream.getvalue()

    return writer


def weighted(g):
    copy = g.copy()
    nx.set_edge_attributes(copy, {(u, v): (3 * u + v) % 4 + 1 for u, v in g.edges}, "weight")
    return copy


def workbook(*sheets):
    book = openpyxl.Workbook()
    for i, cells in enumerate(sheets):
        sheet = book.create_sheet() if i else book.active
        for row in cells:
            sheet.append(list(row))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def code(g, once=False, wide=None):
    entries = [len(g)]
    for v in list(g)[: len(g) - once]:
        entries += [w + 1 for w in sorted(g[v]) if w > v or not once] + [0]
    return b"\0" + struct.pack(f"{wide}{len(entries)}H", *entries) if wide else bytes(entries)


def shortcode(*graphs):
    data, before = b"", b""
    for g in graphs:
        now = bytes(w + 1 for v in sorted(g) for w in sorted(g[v]) if w > v)
        same = next((i for i, (a, b) in enumerate(zip(before, now, strict=False)) if a != b), 0)
        data, before = data + bytes([same]) + now[same:], now
    return data


def sets(g, between=", "):
    return edges(g, "{{{0},{1}}}", between)


def pairs(g, base=0):
    return edges(g, "({0}, {1})", ", ", base)


def osnabrueck(g):
    links = [{"id": i, "source": u, "target": v} for i, (u, v) in enumerate(g.edges)]
    return json.dumps({"graph": {"numberOfNodes": len(g), "edges": links}, "solution": {"leaves": []}})


def dense(g):
    return nx.to_numpy_array(g, dtype=int)


def distances(g):
    found = dict(nx.all_pairs_shortest_path_length(g))
    return [[found[u].get(v, 0) for v in g] for u in g]


def incidences(g):
    return [[int(v in edge) for edge in g.edges] for v in g]


READ = {
    "nx adjlist": saved(nx.write_adjlist),
    "nx adjlist without comments": lambda g: "\n".join(nx.generate_adjlist(g)),
    "nx adjlist with commas": saved(nx.write_adjlist, delimiter=","),
    "nx multiline": saved(nx.write_multiline_adjlist),
    "nx multiline with weights": lambda g: "\n".join(nx.generate_multiline_adjlist(weighted(g))),
    "nx edgelist": saved(nx.write_edgelist),
    "nx edgelist with data": lambda g: saved(nx.write_edgelist)(weighted(g)),
    "nx edgelist without data": saved(nx.write_edgelist, data=False),
    "nx edgelist with commas": saved(nx.write_edgelist, delimiter=","),
    "nx weighted edgelist": lambda g: saved(nx.write_weighted_edgelist)(weighted(g)),
    "nx gexf": saved(nx.write_gexf),
    "nx gml": saved(nx.write_gml),
    "nx graphml": saved(nx.write_graphml),
    "nx pajek": saved(nx.write_pajek),
    "nx graph6": saved(nx.write_graph6),
    "nx sparse6": saved(nx.write_sparse6),
    "nx dot": lambda g: nx.nx_pydot.to_pydot(g).to_string(),
    "nx node-link": lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1),
    "nx adjacency data": lambda g: json.dumps(nx.adjacency_data(g)),
    "nx cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
    "nx dict of lists": lambda g: repr(nx.to_dict_of_lists(g)),
    "nx dict of dicts": lambda g: repr(nx.to_dict_of_dicts(weighted(g))),
    "nx edge view": lambda g: repr(weighted(g).edges(data=True)),
    "nx script": lambda g: (
        "import networkx as nx\nG = nx.Graph()\n"
        + size(g, "G.add_nodes_from(range({n}))\n")
        + edges(g, "G.add_edge({0}, {1}, weight={w})", base=0)
        + "\nnx.draw(G)\nplt.show()"
    ),
    "numpy": lambda g: repr(dense(g)),
    "planar code": lambda g: b">>planar_code<<" + code(g),
    "planar code without header": code,
    "planar code, wide": lambda g: b">>planar_code le<<" + code(g, wide="<"),
    "planar code, wide, big end first": lambda g: b">>planar_code<<" + code(g, wide=">"),
    "multicode": lambda g: code(g, once=True),
    "multicode, wide": lambda g: b">>multi_code<<" + code(g, once=True, wide="<"),
    "plantri": lambda g: size(g, "{n} ") + lists(g, "{1}", "{a}", "", ","),
    "genreg": lambda g: (
        "\nGraph 1:\n\n" + lists(g, "{0} : {1} ") + "\nTaillenweite: 3\n\n2 : 2 1 3\nOrdnung: 2\n"
    ),
    "showg": lambda g: size(g, "\nGraph 1, order {n}.\n") + lists(g, "  {0} : {1};", base=0),
    "showg -t": lambda g: size(g, "\nGraph 1, order {n}.\n") + lists(g, "  {0} : {1};", base=0, once=True),
    "showg -e": lambda g: size(g, "\nGraph 1, order {n}.\n{n} {m}\n") + edges(g, "{0} {1}", "  ", 0),
    "showg -eq": lambda g: size(g) + edges(g, "{0} {1}", "  ", 0),
    "showg -a": lambda g: size(g, "\nGraph 1, order {n}.\n") + rows(g, inner=""),
    "showg -A": lambda g: size(g, "\nGraph 1, order {n}.\n") + rows(g),
    "directg -T": lambda g: size(g, "{n} {m} ") + edges(g, "{0} {1}", " ", 0),
    "planarity": lambda g: size(g, "N={n}\n") + lists(g, "{0}: {1} 0"),
    "planarity from 0": lambda g: size(g, "N={n}\n") + lists(g, "{0}: {1} -1", base=0),
    "house of graphs": lambda g: (
        lists(g, "{0}: {1}")
        + size(g, "\n\nAcyclic: No\nDensity: 0.5\nGenus: Computation time out\nNumber of Edges: {m}\n")
    ),
    "lists of letters": lambda g: lists(g, "{a}: {1}", "{a}", ", "),
    "lists in brackets": lambda g: lists(g, "{0}: [{1}]", inner=", "),
    "rome": lambda g: nodes(g, "{0} 0") + "\n#\n" + edges(g, "{i} 0 {0} {1}"),
    "tgf": lambda g: nodes(g, "{0} node {a}") + "\n#\n" + edges(g, "{0} {1} edge {i}"),
    "tgf without labels": lambda g: nodes(g, "{0}") + "\n#\n" + edges(g, "{0} {1}"),
    "tgf with numbers": lambda g: nodes(g, "{0} {z}") + "\n#\n" + edges(g, "{0} {1}"),
    "pajek": lambda g: size(g, "*Vertices {n}\n*Arcs\n*Edges\n") + edges(g, "{0} {1} {w}"),
    "pajek lists": lambda g: (
        size(g, "*Network x\n*Vertices {n}\n")
        + nodes(g, '{0} "v {a}" 0.1 0.2')
        + "\n*Edgeslist\n"
        + lists(g, "{0} {1}", once=True)
        + size(g, "\n*Partition p\n*Vertices {n}\n")
        + nodes(g, "1")
    ),
    "pajek matrix": lambda g: size(g, "*Vertices {n}\n*Matrix\n") + rows(g),
    "leda": lambda g: (
        size(g, "LEDA.GRAPH\nstring\nint\n-2\n# nodes\n{n}\n")
        + nodes(g, "|{{{a}}}|")
        + size(g, "\n{m}\n")
        + edges(g, "{0} {1} 0 |{{{w}}}|")
    ),
    "dimacs": lambda g: size(g, "c graph\np edge {n} {m}\n") + edges(g, "e {0} {1}"),
    "pace": lambda g: size(g, "p tw {n} {m}\n") + edges(g, "{0} {1}"),
    "metis": lambda g: size(g, "% comment\n{n} {m}\n") + lists(g, "{1}") + "\n",
    "metis with weights": lambda g: size(g, "{n} {m} 1\n") + lists(g, "{1}", "{0} {w}") + "\n",
    "metis with all weights": lambda g: size(g, "{n} {m} 111 2\n") + lists(g, "7 1 2 {1}", "{0} {w}"),
    "metis with vertex weights": lambda g: size(g, "{n} {m} 010\n") + lists(g, "{d} {1}"),
    "lad": lambda g: size(g, "{n}\n") + lists(g, "{d} {1}", base=0),
    "lad one way": lambda g: size(g, "{n}\n") + lists(g, "{d} {1}", base=0, once=True),
    "sif": lambda g: edges(g, "{a} pp {b}"),
    "sif with lists": lambda g: lists(g, "{a}\tpd\t{1}", "{a}", "\t", once=True).replace("\tpd\t\n", "\n")[
        :-4
    ],
    "pajek project": lambda g: (
        size(g, "*Vector size\n*Vertices {n}\n")
        + nodes(g, "0.5")
        + size(g, "\n\n*Network x\n*Vertices {n}\n*Edges\n")
        + edges(g, "{0} {1}")
    ),
    "csv with twin columns": lambda g: "station1,station2,line,time\n" + edges(g, "{0},{1},{w},{w}"),
    "csv with line breaks": lambda g: "from,to,note\n" + edges(g, '{a},{b},"one,\n\n# {a},{b},two"'),
    "matrix market": lambda g: (
        size(g, "%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n") + edges(g, "{1} {0} {w}")
    ),
    "counts": lambda g: size(g) + edges(g, "{0} {1}"),
    "csv": lambda g: "Source,Target,Weight\n" + edges(g, "{a},{b},{w}"),
    "markdown": lambda g: "| from | to |\n|---|---|\n" + edges(g, "| {0} | {1} |"),
    "arrows": lambda g: edges(g, "{a} -> {b}"),
    "matrix": rows,
    "matrix of weights": lambda g: table(nx.to_numpy_array(weighted(g))),
    "matrix with labels": lambda g: "," + nodes(g, "{a}", ",") + "\n" + rows(g, "{a},{1}", ","),
    "matrix with blanks": lambda g: (
        "\t" + nodes(g, "{a}", "\t") + "\n" + rows(g, "{a}\t{1}", "\t", cells=("", "1"))
    ),
    "upper triangle": lambda g: nodes(g, "{a}", " ") + "\n" + rows(g, "{a} {1}", keep=lambda u, v: v > u),
    "lower triangle": lambda g: nodes(g, "{a}", " ") + "\n" + rows(g, "{a} {1}", keep=lambda u, v: v <= u),
    "workbook of edges": lambda g: workbook([["Notes"]], [("from", "to"), *g.edges]),
    "workbook with a matrix": lambda g: workbook(dense(g).tolist()),
    "osnabrueck": osnabrueck,
    "maple": lambda g: f"> with(GraphTheory):\n> G := Graph({{{sets(g)}}}):\n> IsPlanar(G);",
    "maple with vertices": lambda g: f"G := GraphTheory:-Graph([{nodes(g, '{0}', ',')}], {{{sets(g)}}});",
    "maple neighbours": lambda g: "G := Graph([" + lists(g, "{{{1}}}", inner=",", between=", ") + "]);",
    "maple trails": lambda g: f"G := Graph({len(g)}, {edges(g, 'Trail({0},{1})', ', ')});",
    "maple matrix": lambda g: f"A := Matrix({len(g)},{len(g)},{dense(g).tolist()}):\nG := Graph(A);",
    "gap": lambda g: "gap> D := Digraph([ " + lists(g, "[ {1} ]", inner=", ", between=",\n> ") + " ]);;",
    "gap one way": lambda g: "Digraph([" + lists(g, "[{1}]", inner=", ", between=", ", once=True) + "]);",
    "gap by edges": lambda g: f"D := DigraphByEdges([{edges(g, '[{0}, {1}]', ', ')}], {len(g)});",
    "magma": lambda g: f"// a graph\nG, V, E := Graph< {len(g)} | {sets(g)} >;",
    "magma with a set": lambda g: f"E := {{ {sets(g)} }};\nG := Graph< {{1..{len(g)}}} | E >;",
    "magma neighbours": lambda g: (
        f"g1 := Graph<{len(g)}|[\n" + lists(g, "{{{1}}}", "{0}", ",", ",\n", once=True) + "]>;"
    ),
    "mathematica": lambda g: (
        f"e = {{{edges(g, '{0} <-> {1}', ', ')}}};\ng := Graph[Range[{len(g)}], e, ImageSize -> 9]"
    ),
    "mathematica applied": lambda g: f"g = Graph[UndirectedEdge @@@ {{{sets(g)}}}];",
    "sage": lambda g: f"sage: d = {nx.to_dict_of_lists(g)}\nsage: G = Graph(d); G\nsage: G.crossing_number()",
    "sage that grows": lambda g: f"G = Graph({len(g)})\nG.add_edges([{pairs(g)}])\nprint(G.is_planar())",
    "igraph": lambda g: f"g = ig.Graph(n={len(g)}, edges=[{pairs(g)}])",
    "matlab": lambda g: f"A = [{rows(g, between='; ')}];",
    "sets in a paper": lambda g: f"V = {{{nodes(g, '{a}', ', ')}}}\nE = {{{edges(g, '{{{a},{b}}}', ', ')}}}",
    "labelled pairs": lambda g: f"Vertices: {nodes(g, '{0}', ', ')}\nEdges: {pairs(g, 1)}",
    "labelled dashes": lambda g: "Edges: " + edges(g, "{0}-{1}", ", "),
    "dashes": lambda g: edges(g, "{a}-{b}", " "),
}
