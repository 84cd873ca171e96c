"""One hypergraph in every format that is only read, for any number of copies side by side."""

import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
from scipy import sparse

# Five vertices, numbered from 1, and four hyperedges.
EDGES = [{1: 2.5, 2: 1, 3: 4}, {3: 1, 4: 0.5}, {1: 3, 4: 1, 5: 1, 2: 2}, {5: 1, 2: 1}]


def edges_of(copies):
    return [{v + 5 * i: w for v, w in edge.items()} for i in range(copies) for edge in EDGES]


def saved(write):
    out = io.BytesIO()
    write(out)
    return out.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def examples(copies=1):
    """For each file's name: a function that makes its content, and whether that carries γ."""
    edges, n, m = edges_of(copies), 5 * copies, 4 * copies
    numbered = list(enumerate(edges, 1))
    pins = [(v, e, w) for e, edge in numbered for v, w in edge.items()]
    vertex, edge, gamma = np.transpose(pins)
    matrix = sparse.csc_array((gamma, (vertex.astype(int) - 1, edge.astype(int) - 1)))

    def each(line, members="{v}", gap=" "):
        """A line for each hyperedge."""
        listed = (gap.join(members.format(v=v, w=w) for v, w in edge.items()) for edge in edges)
        return "".join(line.format(e=e, members=x) + "\n" for e, x in enumerate(listed, 1))

    def rows(line):
        return "".join(line.format(v=v, e=e, w=w, after=n + e) + "\n" for v, e, w in pins)

    def named(first, last):
        return "".join(f'{v} "no. {v}"\n' for v in range(first, last + 1))

    def graph(mark):
        found = nx.Graph()
        found.add_nodes_from((f"e{e}", {mark: True if mark == "type" else 1}) for e, _ in numbered)
        found.add_nodes_from(
            (f"v{v + 1}", {mark: False if mark == "type" else 0}) for v in range(n)
        )
        found.add_weighted_edges_from((f"v{v}", f"e{e}", float(w)) for v, e, w in pins)
        return found

    table = [("node", "edge", "weight"), *pins]
    weighted = {
        "a.hgf": lambda: f'"""\nA comment\n"""\n{n} {m}\n' + each("{members}", "{v}={w}"),
        "infomap.txt": lambda: (
            f"*Vertices\n{named(1, n)}*Hyperedges\n# id\n"
            + each("{e} {members} 2")
            + f"*Weights\n{rows('{e} {v} {w}')}"
        ),
        "a.net": lambda: (
            f"% two modes\n*Vertices {n + m} {n}\n{named(1, n + m)}*Arcs\n*Edges\n"
            + rows("{v} {after} {w}")
        ),
        "out.a": lambda: (
            f"% bip positive\n% {len(pins)} {n} {m}\n" + rows("{v} {e} {w} 1700000000")
        ),
        "weights.json": lambda: json.dumps(dict(numbered)),
        "a.mtx": lambda: saved(lambda out: scipy.io.mmwrite(out, matrix)),
        "a.npz": lambda: saved(lambda out: sparse.save_npz(out, matrix)),
        "a.mat": lambda: saved(
            lambda out: scipy.io.savemat(out, {"y": [1, 2], "H": matrix}, do_compression=True)
        ),
        "a.graphml": lambda: saved(lambda out: nx.write_graphml(graph("type"), out)),
        "a.gexf": lambda: saved(lambda out: nx.write_gexf(graph("bipartite"), out)),
        "a.gml": lambda: saved(lambda out: nx.write_gml(graph("bipartite"), out)),
        "a.xlsx": lambda: workbook(empty=[], pins=[["Who is where"], [], *table]),
        "a.parquet": lambda: saved(pd.DataFrame(pins, columns=table[0]).to_parquet),
    }
    plain = {
        "xgi.json": lambda: json.dumps({"edge-dict": {e: list(x) for e, x in numbered}}),
        "hgx.json": lambda: json.dumps(
            [{"hypergraph_type": "Hypergraph"}, *({"interaction": list(x)} for x in edges)]
        ),
        "lists.json": lambda: json.dumps([list(x) for x in edges]),
        "a.gmt": lambda: each("SET_{e}\tall genes, of a kind\t{members}", "G{v}", "\t"),
        "patoh.txt": lambda: f"% a comment\n1 {n} {m} {len(pins)} 2\n" + each("7 {members}"),
        "pace.hgr": lambda: f"c a comment\np htd {n} {m}\n" + each("{e} {members}"),
        "a.hg": lambda: "% a comment\n" + each("r:{e}({members}),", "x:{v}", ", ")[:-2] + ".",
        "a-nverts.txt": lambda: "".join(f"{len(x)}\n" for x in edges),
        "a-simplices.txt": lambda: rows("{v}"),
        "baskets.csv": lambda: each("{members}", "item no. {v}", ","),
    }
    return {name: (make, name in weighted) for name, make in (weighted | plain).items()}


def content(name, copies=1):
    data = examples(copies)[name][0]()
    return data.encode() if isinstance(data, str) else data
