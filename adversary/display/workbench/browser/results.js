// What every job has in common on the page: its progress, its verdict, its files and its graphs.

const { file, classes, starters, first, grammars, firstGrammar } = pageData();
const TYPING_PAUSE = 120; // milliseconds
const CHECKING = { verdict: "checking", lines: [] };
const PLAY_FILES = { ".json": "witness", ".svg": "SVG", ".tex": "TikZ", ".html": "replay" };
const CERTIFICATE_FILES = { ".theorem": "theorem", ".proof": "proof", ".html": "its page" };

const asOutcome = (error) => ({ verdict: "error", lines: [error.message] });

function showFault(error) {
  $("play-error").hidden = !error;
  $("play-error").textContent = error?.message ?? "";
}

function offerFiles(parent, { job, verdict, files }, labels) {
  const stem = `${file?.name.replace(/\.[^.]*$/, "") || "mine"}-${verdict}`;
  parent.replaceChildren(files.length ? "Save" : "");
  for (const ending of files) {
    make(parent, "button", {}, labels[ending]).addEventListener("click", () =>
      call("GET", `/jobs/${job}${ending}`).then((content) => download(stem + ending, content), showFault),
    );
  }
}

function showOutcome(place, outcome, further = "") {
  const [lead, ...rest] = outcome.lines;
  place.hidden = false;
  place.replaceChildren();
  const head = make(place, "p");
  make(head, "span", { class: `badge ${outcome.verdict}` }, outcome.verdict);
  head.append(lead ?? "");
  for (const line of [...rest, further].filter(Boolean)) make(place, "p", {}, line);
  if (outcome.files?.length && !outcome.replay) offerFiles(make(place, "div", { class: "files" }), outcome, CERTIFICATE_FILES);
}

// They stay while the user types, until the new text has been read.
function showNotices(place, notices) {
  if (place.textContent === notices.join("")) return;
  place.hidden = !notices.length;
  place.replaceChildren();
  for (const notice of notices) make(place, "p", {}, notice);
}

// A job that takes long, shown in a bar with its progress and a button that cancels it.
function createLongJob(bar) {
  const lane = createLane();
  const [meter, words, button] = bar.children;

  function run(kind, sent, firstWords, onEnd) {
    [bar.hidden, button.disabled, meter.value, words.textContent] = [false, false, 0, firstWords];
    const end = (outcome, notices = []) => {
      bar.hidden = true;
      onEnd(outcome, notices);
    };
    const answered = ({ done, progress, share, outcome, notices }) => {
      if (done) return end(outcome, notices);
      meter.value = share;
      if (progress && !button.disabled) words.textContent = words.title = progress;
    };
    lane.run(kind, sent, answered, (error) => end(asOutcome(explained(error))));
  }

  function drop() {
    lane.drop();
    bar.hidden = true;
  }

  button.addEventListener("click", () => {
    [button.disabled, words.textContent] = [true, "canceling"];
    lane.cancel();
  });
  return { run, drop };
}

// A fault at a line, for a place that is not beside the editor which has that line.
function explained(error) {
  if (error.isInRules) return { message: `The rules cannot be read. ${error.message}` };
  return error.isInGrammar ? { message: `Your grammar cannot be read. ${error.message}` } : error;
}

function showGallery(place, graphs, onChoice) {
  const [RADIUS, MARGIN, LEAST_SIDE] = [9, 16, 240];
  place.replaceChildren();
  for (const graph of graphs) {
    const button = make(place, "button", { title: "Copy it to your graph" });
    const svg = button.appendChild(document.createElementNS($("board").namespaceURI, "svg"));
    const box = [0, 1].map((axis) => {
      const values = graph.vertices.map((vertex) => vertex.at[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const side = Math.max(most - least + 2 * MARGIN, LEAST_SIDE);
      return { from: (least + most - side) / 2, side };
    });
    svg.setAttribute("viewBox", `${box[0].from} ${box[1].from} ${box[0].side} ${box[1].side}`);
    for (const [a, b] of graph.edges) {
      const [[x1, y1], [x2, y2]] = [graph.vertices[a].at, graph.vertices[b].at];
      make(svg, "line", { x1, y1, x2, y2 });
    }
    for (const { at } of graph.vertices) make(svg, "circle", { cx: at[0], cy: at[1], r: RADIUS });
    make(button, "span", {}, graph.caption);
    button.addEventListener("click", () => onChoice(graph));
  }
}
