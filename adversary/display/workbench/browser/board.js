// Drawing a graph with the mouse or a finger.

function createBoard({ memory, onChange }) {
  const svg = $("board");
  const [RADIUS, MARGIN, MOST_UNDONE] = [18, 45, 100];
  const HINTS = {
    draw: "Click to add a vertex. Drag from one to another, or click both, to join them or to part them.",
    move: "Drag a vertex to its place.",
    start: "Click the vertex on which the agent begins. It has the double ring.",
    erase: "Click a vertex or an edge.",
  };
  const empty = () => ({ vertices: [], edges: [], start: 0 });
  const past = [];
  let graph = memory.get("graph") ?? empty();
  let tool = "draw";
  let held = null; // the first of two vertices that are clicked
  let press = null; // where the pointer went down, and on which vertex
  let box = null; // the part of the plane that is shown

  function change(edit) {
    past.push(JSON.stringify(graph));
    past.splice(0, past.length - MOST_UNDONE);
    edit();
    changed();
  }

  function changed() {
    held = null;
    memory.set("graph", graph);
    draw();
    onChange();
  }

  // The view stays as it is while all fits, so that nothing moves under the pointer. Otherwise it widens.
  function frame() {
    if (!svg.clientWidth) return;
    const [xs, ys] = [0, 1].map((axis) => graph.vertices.map((vertex) => vertex.at[axis]));
    const span = (values) => (values.length ? [Math.min(...values), Math.max(...values)] : [0, 0]);
    const [[left, right], [top, bottom]] = [span(xs), span(ys)];
    const [width, height] = [svg.clientWidth, svg.clientHeight];
    const inside = (values, from, length) => values.every((value) => value > from + RADIUS && value < from + length - RADIUS);
    const hasShape = box && Math.abs(box.width / box.height - width / height) < 0.1;
    if (!hasShape || !inside(xs, box.x, box.width) || !inside(ys, box.y, box.height)) {
      const scale = Math.max(1, (right - left + 2 * MARGIN) / width, (bottom - top + 2 * MARGIN) / height);
      box = { width: scale * width, height: scale * height };
      Object.assign(box, { x: (left + right - box.width) / 2, y: (top + bottom - box.height) / 2 });
    }
    svg.setAttribute("viewBox", `${box.x} ${box.y} ${box.width} ${box.height}`);
  }

  function draw() {
    svg.replaceChildren();
    graph.edges.forEach(([a, b], index) => {
      const [[x1, y1], [x2, y2]] = [graph.vertices[a].at, graph.vertices[b].at];
      make(svg, "line", { x1, y1, x2, y2, "data-edge": index });
      if (tool === "erase") make(svg, "line", { x1, y1, x2, y2, class: "grip", "data-edge": index });
    });
    graph.vertices.forEach(({ name, at }, index) => {
      const group = make(svg, "g", { transform: `translate(${at})`, "data-vertex": index, class: index === held ? "held" : "" });
      if (index === graph.start) make(group, "circle", { r: RADIUS + 4 });
      make(group, "circle", { r: RADIUS });
      make(group, "text", { dy: "0.35em" }, name);
    });
    if (!press) frame();
    $("undo").disabled = !past.length;
  }

  function pointOf(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    return [Math.round(x), Math.round(y)];
  }

  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  function vertexAt(point) {
    const distances = graph.vertices.map((vertex) => distance(vertex.at, point));
    const least = Math.min(...distances);
    return least <= RADIUS + 8 ? distances.indexOf(least) : null;
  }

  function addVertex(at) {
    const names = new Set(graph.vertices.map((vertex) => vertex.name));
    let number = 0;
    while (names.has(`${number}`)) number++;
    return graph.vertices.push({ name: `${number}`, at }) - 1;
  }

  function toggleEdge(a, b) {
    const index = graph.edges.findIndex((edge) => edge.includes(a) && edge.includes(b));
    if (index < 0) graph.edges.push([a, b]);
    else graph.edges.splice(index, 1);
  }

  function eraseVertex(gone) {
    const shifted = (vertex) => vertex - (vertex > gone);
    graph.vertices.splice(gone, 1);
    graph.edges = graph.edges.filter((edge) => !edge.includes(gone)).map((edge) => edge.map(shifted));
    graph.start = graph.start === gone ? 0 : shifted(graph.start);
  }

  // A drag that ends on nothing makes a vertex there, joined to the one that it began on.
  function drawTo(from, point) {
    const to = vertexAt(point);
    const first = from !== null && from !== to ? from : held;
    if (to === null || (first !== null && first !== to)) {
      change(() => {
        const second = to ?? addVertex(point);
        if (first !== null) toggleEdge(first, second);
      });
    } else {
      held = held === to ? null : to;
      draw();
    }
  }

  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const vertex = vertexAt(pointOf(event));
    press = { vertex, edge: event.target.dataset.edge, at: graph.vertices[vertex]?.at };
    svg.setPointerCapture(event.pointerId);
  });

  svg.addEventListener("pointermove", (event) => {
    if (!press || press.vertex === null) return;
    const [x2, y2] = pointOf(event);
    if (tool === "move") {
      graph.vertices[press.vertex].at = [x2, y2];
      draw();
    } else if (tool === "draw") {
      svg.querySelector(".band")?.remove();
      make(svg, "line", { class: "band", x1: press.at[0], y1: press.at[1], x2, y2 });
    }
  });

  function release(event) {
    if (!press) return;
    const [{ vertex, edge, at }, point] = [press, pointOf(event)];
    press = null;
    if (vertex !== null) graph.vertices[vertex].at = at;
    if (event.type === "pointercancel") draw();
    else if (tool === "draw") drawTo(vertex, point);
    else if (vertex === null && tool === "erase" && edge) change(() => graph.edges.splice(Number(edge), 1));
    else if (vertex === null) return;
    else if (tool === "move") change(() => (graph.vertices[vertex].at = point));
    else if (tool === "start") change(() => (graph.start = vertex));
    else change(() => eraseVertex(vertex));
  }

  function take(chosen) {
    [tool, held] = [chosen, null];
    for (const button of $("tools").children) button.setAttribute("aria-checked", button.dataset.tool === tool);
    $("tool-hint").textContent = HINTS[tool];
    draw();
  }

  function load({ vertices, edges }, start = 0) {
    box = null;
    change(() => (graph = structuredClone({ vertices: vertices.map(({ name, at }) => ({ name, at })), edges, start })));
  }

  svg.addEventListener("pointerup", release);
  svg.addEventListener("pointercancel", release);
  for (const button of $("tools").children) button.addEventListener("click", () => take(button.dataset.tool));
  $("clear").addEventListener("click", () => load(empty()));
  $("undo").addEventListener("click", () => {
    graph = JSON.parse(past.pop());
    changed();
  });
  addEventListener("resize", draw);
  take("draw");

  return { load, draw, graph: () => graph };
}
