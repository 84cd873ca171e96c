// What an edit looks like until the server's picture arrives. The rules are in edits.py.
// A vertex or hyperedge is known by its key: "s" or "i" (string or integer), then its id.

const find = (items, key) => items.find((item) => item.key === key);
const named = (key) => ({ key, label: key.slice(1), short: key.slice(1), about: [] });

// The scale of the spokes is the server's, so a new heaviest γ is drawn at full width.
const weighted = (picture, gamma) => ({ gamma, share: Math.min(gamma / picture.widestGamma, 1) });

// Outlines come from the server, and one that may be out of date is not shown.
function dropGeometry(picture, vertex) {
  vertex.loose = true;
  for (const edge of picture.edges) {
    const spoke = edge.spokes.find((s) => s.vertex === vertex.key);
    if (spoke) [spoke.bow, edge.outline] = [null, []];
  }
}

function rename(picture, items, { key, name }) {
  const item = find(items, key);
  if (!item || find(items, `s${name}`)) return;
  Object.assign(item, { key: `s${name}`, label: name, short: name });
  if (items !== picture.vertices) return;
  for (const spoke of picture.edges.flatMap((edge) => edge.spokes)) {
    if (spoke.vertex === key) spoke.vertex = item.key;
  }
}

const PREVIEWS = {
  ask(picture, { vertex = null }) {
    picture.asked = vertex;
  },
  add_vertex(picture, { key, x, y }) {
    picture.vertices.push({ ...named(key), x, y, role: null, side: null, loose: true });
  },
  add_edge(picture, { key, vertices }) {
    const members = picture.vertices.filter((vertex) => vertices.includes(vertex.key));
    const mean = (axis) => members.reduce((sum, vertex) => sum + vertex[axis], 0) / members.length;
    const colour = picture.colours[picture.edgeCount++ % picture.colours.length];
    const place = { x: mean("x"), y: mean("y") + (members.length === 1 ? 36 : 0) };
    const look = { colour, state: "uncut", prefix: "", suffix: "" };
    picture.edges.push({ ...named(key), ...look, kappa: 1, spokes: [], ...place });
    PREVIEWS.members(picture, { edge: key, add: vertices, remove: [] });
    PREVIEWS.select(picture, { edge: key });
  },
  members(picture, { edge: key, add, remove }) {
    const edge = find(picture.edges, key);
    if (!edge) return;
    edge.spokes = edge.spokes.filter((spoke) => !remove.includes(spoke.vertex));
    edge.spokes.push(...add.map((vertex) => ({ vertex, ...weighted(picture, 1) })));
    edge.outline = [];
  },
  move(picture, { vertices, to }) {
    vertices.forEach((key, i) => {
      const vertex = find(picture.vertices, key);
      if (!vertex) return;
      for (const edge of picture.edges.filter((e) => e.spokes.some((s) => s.vertex === key))) {
        edge.x += (to[i][0] - vertex.x) / edge.spokes.length;
        edge.y += (to[i][1] - vertex.y) / edge.spokes.length;
      }
      [vertex.x, vertex.y] = to[i];
      dropGeometry(picture, vertex);
    });
  },
  role(picture, { vertices, role }) {
    for (const vertex of picture.vertices) {
      const side = picture.partition && role ? `side ${picture.roles.indexOf(role) + 1}` : role;
      if (vertices.includes(vertex.key)) Object.assign(vertex, { role, side: side ?? vertex.side });
    }
  },
  erase(picture, { vertices, edges }) {
    for (const vertex of picture.vertices)
      if (vertices.includes(vertex.key)) dropGeometry(picture, vertex);
    picture.vertices = picture.vertices.filter((vertex) => !vertices.includes(vertex.key));
    picture.edges = picture.edges.filter((edge) => !edges.includes(edge.key));
  },
  rename_vertex: (picture, edit) => rename(picture, picture.vertices, edit),
  rename_edge: (picture, edit) => rename(picture, picture.edges, edit),
  gamma(picture, { edge, vertex, value }) {
    const spoke = find(picture.edges, edge)?.spokes.find((s) => s.vertex === vertex);
    if (spoke && Number(value) > 0) Object.assign(spoke, weighted(picture, Number(value)));
  },
  kappa(picture, { edge: key, value }) {
    const edge = find(picture.edges, key);
    if (edge && Number(value) > 0) edge.kappa = Number(value);
  },
  select(picture, { edge: key }) {
    const others = picture.crowded ? "faint" : "normal";
    for (const edge of picture.edges) {
      edge.selected = edge.key === key;
      edge.emphasis = edge.selected ? "selected" : others;
    }
  },
};

export function previewed(data, edits) {
  const picture = structuredClone(data);
  for (const edit of edits) PREVIEWS[edit.do]?.(picture, edit);
  const keys = new Set(picture.vertices.map((vertex) => vertex.key));
  for (const edge of picture.edges) edge.spokes = edge.spokes.filter((s) => keys.has(s.vertex));
  const wasEmpty = (edge) => find(data.edges, edge.key)?.spokes.length === 0;
  picture.edges = picture.edges.filter(
    (edge) => edge.spokes.length || edge.hidden || wasEmpty(edge),
  );
  return picture;
}
