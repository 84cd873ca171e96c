// What each tool does with a click, and with the vertices inside a lasso.

const edgeOf = (hit) => (hit && !["vertex", "name"].includes(hit.kind) ? hit.key : null);
const vertexOf = (hit) => (hit && ["vertex", "name"].includes(hit.kind) ? hit.key : null);
const toggle = (set, key) => set.delete(key) || set.add(key);

function terminalTool(hint, roleOf) {
  return {
    hint,
    click(board, hit) {
      const [vertex, role] = [board.vertex(vertexOf(hit)), roleOf(board)];
      if (vertex)
        board.send("role", { vertices: [vertex.key], role: vertex.role === role ? null : role });
    },
    lasso: (board, vertices) =>
      vertices.length && board.send("role", { vertices, role: roleOf(board) }),
  };
}

const endTool = (role) =>
  terminalTool(
    `Click a vertex to make it a ${role}, or again to undo that. Circle several at once.`,
    () => role,
  );

export const TOOLS = {
  Select: {
    hint: "Click a hyperedge to inspect it, or a weight to change it. Double-click to rename.",
    askingHint:
      "Click a hyperedge to inspect it, a vertex to ask why it is there, or a weight to change it.",
    drags: true,
    click(board, hit, { shift, twice }) {
      if (!shift) board.marked.clear();
      if (vertexOf(hit)) toggle(board.marked, hit.key);
      board.ask(shift ? null : vertexOf(hit));
      if (edgeOf(hit) && !board.edge(hit.key).selected) board.send("select", { edge: hit.key });
      if (hit && twice) board.edit(hit);
    },
    lasso(board, vertices, { shift }) {
      board.marked = new Set([...(shift ? board.marked : []), ...vertices]);
    },
  },
  Vertex: {
    hint: "Click the canvas to add a vertex. Drag a vertex to move it, or the canvas to pan.",
    drags: true,
    click(board, hit, { x, y }) {
      if (hit?.kind !== "vertex") board.send("add_vertex", { key: board.freshKey("v"), x, y });
    },
  },
  Hyperedge: {
    hint: "Circle its members, or click them one by one. Click a label to change its members.",
    click(board, hit) {
      if (vertexOf(hit)) return toggle(board.marked, hit.key);
      const wasOpen = board.finishEdge();
      if (hit?.kind !== "label" || wasOpen === hit.key) return;
      board.openEdge = hit.key;
      board.marked = new Set(board.edge(hit.key).spokes.map((spoke) => spoke.vertex));
      board.send("select", { edge: hit.key });
    },
    lasso(board, vertices) {
      board.marked = new Set([...board.marked, ...vertices]);
      board.finishEdge();
    },
  },
  Source: endTool("source"),
  Sink: endTool("sink"),
  Erase: {
    hint: "Click a vertex, a hyperedge's label, or a spoke to take one member out.",
    click(board, hit) {
      if (vertexOf(hit)) board.send("erase", { vertices: [hit.key], edges: [] });
      else if (hit?.vertex) board.send("members", { edge: hit.key, add: [], remove: [hit.vertex] });
      else if (hit?.kind === "label") board.send("erase", { vertices: [], edges: [hit.key] });
    },
    lasso: (board, vertices) => vertices.length && board.send("erase", { vertices, edges: [] }),
  },
  Side: terminalTool(
    "Click or circle vertices to make them terminals of side",
    (board) => board.data.roles[board.sideMenu.selectedIndex],
  ),
};
