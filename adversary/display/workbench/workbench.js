// The page as a whole: what an edit sets off, and which play is on show.

const { file, classes, starters, first } = pageData();
const TYPING_PAUSE = 120; // milliseconds
const CHECKING = { verdict: "checking", lines: [] };
const PLAY_FILES = { ".json": "witness", ".svg": "SVG", ".tex": "TikZ", ".html": "replay" };
const THEOREM_FILES = { ".theorem": "theorem", ".html": "its page" };

const memory = createMemory(file?.path ?? "");
const [verifying, searching, playing] = [createLane(), createLane(), createLane()];
const plays = { loss: null, own: null }; // by tab, an outcome with a replay and the rules that played
let counterexample = null; // as it was found; the tab may show where the user has taken it over
let ownAdversary = null; // while the user's graph is played: its seed, which is null if the user picks
let tab = "loss";
let fired = []; // the lines of the turn on show
let pending = null;

const editor = createEditor({ file, memory, onChange: edited });
const board = createBoard({ memory, onChange: stopOwnPlay });
const replay = createReplay({
  playOn: (walk) => isCurrent(plays[tab]) && playFrom(tab, plays[tab].replay, walk),
  onPick: () => tab === "own" && ownAdversary.seed === null && replay.run({ untilChoice: true }),
  onTurn: (turn) => {
    fired = turn.lines;
    markFired();
  },
});

const question = () => ({ rules: editor.text(), class: $("class").value, from: Number($("from").value || 1) });
const isCurrent = (outcome) => outcome?.rules === editor.text();
const markFired = () => isCurrent(plays[tab]) && editor.mark(fired, "fired");

function showFault(error) {
  $("play-error").hidden = !error;
  $("play-error").textContent = error?.message ?? "";
}

function offerFiles(parent, { job, verdict, files }, labels) {
  const stem = `${file?.name.replace(/\.[^.]*$/, "") || "mine"}-${verdict}`;
  parent.replaceChildren("Save");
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
  if (outcome.verdict === "proved") offerFiles(make(place, "div", { class: "files" }), outcome, THEOREM_FILES);
}

// A play of other rules than the editor's stays in sight until the next one comes, but pale.
function showStaleness() {
  const isStale = !isCurrent(plays[tab]);
  $("replay").classList.toggle("stale", isStale);
  $("play-files").hidden = isStale;
}

// A play opens at its end unless a step is given, so that the rule that loses is marked.
function showTab(chosen, step = Infinity) {
  tab = chosen;
  const outcome = plays[tab];
  for (const name of Object.keys(plays)) $(`tab-${name}`).setAttribute("aria-selected", name === tab);
  $("replay").hidden = $("edit-graph").hidden = !outcome;
  $("as-found").hidden = tab !== "loss" || outcome === counterexample;
  $("drawing").hidden = tab !== "own" || Boolean(outcome);
  $("nothing").hidden = tab !== "loss" || Boolean(outcome);
  showStaleness();
  showFault(null);
  replay.pause();
  if (outcome) {
    offerFiles($("play-files"), outcome, PLAY_FILES);
    replay.load(outcome.replay, step);
  } else if ($("rule-error").hidden) editor.mark([], "");
  if (!$("drawing").hidden) board.draw();
}

function setCounterexample(outcome) {
  const isChange = outcome !== plays.loss;
  plays.loss = counterexample = outcome;
  if (tab === "loss" && isChange) showTab("loss");
}

// `isRerun` says that an edit has asked for this, and not a click.
function playFrom(where, { vertices, edges }, walk, { isRerun = false } = {}) {
  const seed = where === "own" ? ownAdversary.seed : null;
  const refused = (error) => {
    if (isRerun && error.isInRules) return;
    if (where === "own" && walk.length === 1) stopOwnPlay();
    showFault(error);
  };
  const answered = ({ done, outcome }) => {
    if (!done) return;
    if (!outcome.replay) return refused({ message: outcome.lines.join(" ") });
    plays[where] = outcome;
    if (tab !== where) return;
    showTab(where, isRerun ? Infinity : walk.length - 1);
    if (where === "own") replay.run({ untilChoice: seed === null });
  };
  playing.run("play", { rules: editor.text(), vertices, edges, walk, seed }, answered, refused);
}

function playOwn(seed, options) {
  ownAdversary = { seed };
  playFrom("own", board.graph(), [board.graph().start], options);
}

function stopOwnPlay() {
  playing.drop();
  plays.own = ownAdversary = null;
  showFault(null);
  if (tab === "own" && $("drawing").hidden) showTab("own");
}

// No verdict outlives the rules or the class that it was about.
function edited() {
  for (const lane of [verifying, searching, playing]) lane.drop();
  memory.set("graphs", { class: $("class").value, from: $("from").value });
  plays.loss = counterexample = plays.loss && { ...plays.loss, rules: null };
  $("running").hidden = $("search").hidden = true;
  $("nothing").textContent = "No counterexample so far.";
  showStaleness();
  editor.showError(null);
  markFired();
  showOutcome($("verdict"), CHECKING);
  clearTimeout(pending);
  pending = setTimeout(verify, TYPING_PAUSE);
}

// They stay while the user types, until the new text has been read.
function showNotices(notices) {
  if ($("notices").textContent === notices.join("")) return;
  $("notices").hidden = !notices.length;
  $("notices").replaceChildren();
  for (const notice of notices) make($("notices"), "p", {}, notice);
}

function verify() {
  const answered = ({ done, progress, outcome, notices }) => {
    showNotices(notices);
    showOutcome($("verdict"), outcome ?? CHECKING, done ? "" : `Now ${progress}\u2026`);
    if (done) $("nothing").textContent = "No counterexample among these sizes. Hunt tries larger graphs, and Prove all sizes.";
    if (done && outcome.replay) setCounterexample(outcome);
    else if (outcome && !outcome.replay && !isCurrent(counterexample)) setCounterexample(null);
  };
  const refused = (error) => {
    showNotices([]);
    if (error.isInRules) editor.showError(error);
    showOutcome($("verdict"), { verdict: "error", lines: [error.isInRules ? "The rules cannot be read." : error.message] });
    $("nothing").textContent = "There is nothing to show until that is mended.";
  };
  verifying.run("verify", question(), answered, refused);
  if (ownAdversary && !isCurrent(plays.own)) playOwn(ownAdversary.seed, { isRerun: true });
}

function search(kind) {
  [$("running").hidden, $("search").hidden, $("share").value] = [false, true, 0];
  $("progress").textContent = kind === "hunt" ? "hunting" : "proving";
  const end = (outcome) => {
    $("running").hidden = true;
    showOutcome($("search"), outcome);
    $("search").scrollIntoView({ block: "nearest" });
    if (!outcome.replay) return;
    setCounterexample(outcome);
    showTab("loss");
  };
  const answered = ({ done, progress, share, outcome }) => {
    if (done) return end(outcome);
    $("share").value = share;
    $("progress").textContent = progress || $("progress").textContent;
  };
  searching.run(kind, question(), answered, (error) => end({ verdict: "error", lines: [error.message] }));
}

async function startFrom(name) {
  try {
    const starter = await call("POST", "/starter", { name });
    [$("class").value, $("from").value] = [starter.class, 1];
    editor.replace(starter.text);
    edited();
  } catch (error) {
    editor.showError(error);
  }
}

async function readPasted() {
  try {
    const graph = await call("POST", "/pasted", { text: $("pasted").value });
    board.load(graph);
    $("tool-hint").textContent = `${graph.how} Vertices: ${graph.vertices.length}, edges: ${graph.edges.length}.`;
  } catch (error) {
    showFault(error);
  }
}

async function begin() {
  for (const name of classes) make($("class"), "option", {}, name);
  for (const name of starters) make($("starter"), "option", {}, name);
  const graphs = memory.get("graphs") ?? { class: "all", from: 1 };
  [$("class").value, $("from").value] = [classes.includes(graphs.class) ? graphs.class : "all", graphs.from];
  showTab("loss");
  if (await editor.open()) edited();
  else await startFrom(first);
}

$("starter").addEventListener("change", () => {
  startFrom($("starter").value);
  $("starter").value = "";
});
$("class").addEventListener("change", edited);
$("from").addEventListener("input", edited);
$("hunt").addEventListener("click", () => search("hunt"));
$("prove").addEventListener("click", () => search("prove"));
$("cancel").addEventListener("click", searching.cancel);
$("tab-loss").addEventListener("click", () => showTab("loss"));
$("tab-own").addEventListener("click", () => showTab("own"));
$("edit-graph").addEventListener("click", () => {
  if (tab === "loss") board.load(plays.loss.replay, plays.loss.replay.walk[0]);
  stopOwnPlay();
  showTab("own");
});
$("as-found").addEventListener("click", () => setCounterexample(counterexample));
$("read").addEventListener("click", readPasted);
$("as-adversary").addEventListener("click", () => playOwn(null));
$("at-random").addEventListener("click", () => playOwn(Math.floor(Math.random() * 2 ** 31)));

begin();
