// The two tabs that show a play: "loss" has the one that a search has found, won or lost, and "own" the user's graph.

function createPlays({ editor, remarks, panes, memory }) {
  const playing = createLane();
  const checking = createLongJob($("own-running"));
  const plays = { loss: null, own: null }; // by tab, an outcome with a replay and the rules that played
  let found = null; // as it was found; the tab may show where the user has taken it over
  let adversary = null; // while the user's graph is in play: { seed }, which is null if the user picks, or { isEvery }
  let fired = []; // the lines of the turn on show

  const shown = () => plays[panes.current()] ?? null;
  const isCurrent = (outcome) => outcome?.rules === editor.text();
  const markFired = () => isCurrent(shown()) && editor.code.mark(fired, "fired");

  const board = createBoard({ memory, onChange: stopOwn });
  const replay = createReplay({
    playOn: (walk) => isCurrent(shown()) && playFrom(panes.current(), shown().replay, walk),
    onPick: () => panes.current() === "own" && adversary.seed === null && replay.run({ untilChoice: true }),
    onTurn: (turn) => {
      fired = turn.lines;
      markFired();
    },
  });

  // A play of other rules than the editor's stays in sight until the next one comes, but pale.
  function showStaleness() {
    const isStale = !isCurrent(shown());
    $("replay").classList.toggle("stale", isStale);
    $("caption").classList.toggle("stale", isStale);
    $("play-files").hidden = isStale;
    const offering = shown() ?? found;
    remarks.showOffer(isCurrent(offering) ? offering.offer : null);
  }

  // A play opens at its end unless a step is given, so that the rule that loses is marked.
  function draw(step = Infinity) {
    const [tab, outcome] = [panes.current(), shown()];
    $("replay").hidden = $("play-bar").hidden = !outcome;
    $("as-found").hidden = tab !== "loss" || outcome === found;
    $("drawing").hidden = tab !== "own" || Boolean(outcome);
    $("nothing").hidden = tab !== "loss" || Boolean(outcome);
    showStaleness();
    replay.pause();
    if (outcome) {
      $("caption").textContent = outcome.caption;
      offerFiles($("play-files"), outcome, PLAY_FILES);
      replay.load(outcome.replay, step);
    } else if ($("rule-error").hidden) editor.code.mark([], "");
    if (!$("drawing").hidden) board.draw();
  }

  function setFound(outcome) {
    const isChange = outcome !== plays.loss;
    plays.loss = found = outcome;
    const name = !outcome ? "Play" : outcome.verdict === "refuted" ? "Counterexample" : "Winning play";
    $("tab-loss").textContent = name;
    $("as-found").textContent = `Back to the ${name.toLowerCase()}`;
    if (panes.current() === "loss" && isChange) draw();
    else showStaleness();
  }

  // From verifying, which tells of the same winning play again and again. That never displaces a counterexample.
  function suggest(outcome) {
    if (isCurrent(found) && outcome.verdict !== "refuted") return;
    if (!(isCurrent(found) && found.job === outcome.job && found.verdict === "refuted")) setFound(outcome.replay ? outcome : null);
  }

  // `isRerun` says that an edit has asked for this, and not a click.
  function playFrom(where, { vertices, edges }, walk, { isRerun = false } = {}) {
    const seed = where === "own" ? (adversary.seed ?? null) : null;
    const refused = (error) => {
      if (isRerun && error.isInRules) return;
      if (where === "own" && walk.length === 1) stopOwn();
      showFault(explained(error));
    };
    const answered = ({ done, outcome }) => {
      if (!done) return;
      if (!outcome.replay) return refused({ message: outcome.lines.join(" ") });
      plays[where] = outcome;
      if (panes.current() !== where) return;
      showFault(null);
      draw(isRerun ? Infinity : walk.length - 1);
      if (where === "own") replay.run({ untilChoice: seed === null });
    };
    playing.run("play", { rules: editor.text(), vertices, edges, walk, seed }, answered, refused);
  }

  function verifyOwn() {
    const { vertices, edges, start } = board.graph();
    const sent = { rules: editor.text(), vertices, edges, walk: [start], everyStart: $("starts").value === "every" };
    checking.run("drawn", sent, "trying every play", (outcome) => {
      showOutcome($("own-verdict"), outcome);
      if (outcome.verdict !== "error") plays.own = outcome.replay ? outcome : null;
      if (panes.current() === "own") draw();
    });
  }

  function playOwn(chosen, options) {
    dropOwnJobs();
    showFault(null);
    adversary = chosen;
    if (chosen.isEvery) verifyOwn();
    else playFrom("own", board.graph(), [board.graph().start], options);
  }

  function dropOwnJobs() {
    playing.drop();
    checking.drop();
    $("own-verdict").hidden = true;
  }

  function stopOwn() {
    dropOwnJobs();
    plays.own = adversary = null;
    showFault(null);
    if (panes.current() === "own" && $("drawing").hidden) draw();
  }

  function edit(graph, start) {
    board.load(graph, start);
    panes.show("own");
  }

  // The rules or the class have changed.
  function outdate() {
    dropOwnJobs();
    plays.loss = found = plays.loss && { ...plays.loss, rules: null };
    showStaleness();
    markFired();
  }

  const rerunOwn = () => adversary && (adversary.isEvery || !isCurrent(plays.own)) && playOwn(adversary, { isRerun: true });

  async function readPasted() {
    try {
      const graph = await call("POST", "/pasted", { text: $("pasted").value });
      board.load(graph);
      $("tool-hint").textContent = `${graph.how} Vertices: ${graph.vertices.length}, edges: ${graph.edges.length}.`;
    } catch (error) {
      showFault(error);
    }
  }

  $("edit-graph").addEventListener("click", () => {
    if (panes.current() === "own") stopOwn();
    else edit(plays.loss.replay, plays.loss.replay.walk[0]);
  });
  $("as-found").addEventListener("click", () => setFound(found));
  $("read").addEventListener("click", readPasted);
  $("as-adversary").addEventListener("click", () => playOwn({ seed: null }));
  $("at-random").addEventListener("click", () => playOwn({ seed: Math.floor(Math.random() * 2 ** 31) }));
  $("verify-own").addEventListener("click", () => playOwn({ isEvery: true }));

  return { draw, setFound, suggest, edit, outdate, rerunOwn };
}
