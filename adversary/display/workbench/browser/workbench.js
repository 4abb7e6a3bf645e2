// The page as a whole: what an edit sets off, and which result goes where.

const OWN_GRAMMAR = "your grammar"; // in the list of classes

const memory = createMemory(file?.path ?? "");
const [verifying, searching] = [createLane(), createLongJob($("running"))];
let pending = null;

const hasOwnClass = () => $("class").value === OWN_GRAMMAR;
const question = () => ({
  rules: editor.text(),
  ...(hasOwnClass() ? { grammar: grammar.text() } : { class: $("class").value }),
  from: Number($("from").value || 1),
});

const editor = createEditor({ memory, onChange: edited });
const remarks = createRemarks(editor);
const panes = createPanes({ onShow: paneShown });
const plays = createPlays({ editor, remarks, panes, memory });
const grammar = createGrammar({ memory, onChange: () => (hasOwnClass() ? edited() : proposal.refresh()), onGraph: plays.edit });
const proposal = createProposal({ editor, question, grammarText: grammar.text, onGraph: plays.edit });

function paneShown(name) {
  plays.draw();
  if (name === "grammar") grammar.list();
}

// What is left to try: a sentence, and after a loss the way to a repair.
function advise(outcome) {
  $("advice").hidden = !outcome?.advice;
  $("advice").textContent = outcome?.advice ?? "";
  $("to-repair").hidden = outcome?.verdict !== "refuted";
}

// No verdict outlives the rules or the class that it was about.
function edited() {
  verifying.drop();
  searching.drop();
  memory.set("graphs", { class: $("class").value, from: $("from").value });
  $("search").hidden = true;
  $("nothing").textContent = "No play to show yet.";
  $("use-grammar").disabled = hasOwnClass();
  $("use-grammar").textContent = hasOwnClass() ? "It is the class" : "Use as the class";
  $("goal-class").textContent = $("class").value + (Number($("from").value) > 1 ? ` from ${$("from").value} vertices` : "");
  editor.showError(null);
  remarks.showReview(null);
  plays.outdate();
  panes.setTheorem(null);
  proposal.refresh();
  advise(null);
  showOutcome($("verdict"), CHECKING);
  clearTimeout(pending);
  pending = setTimeout(verify, TYPING_PAUSE);
}

function verify() {
  const answered = ({ done, progress, outcome, notices, review }) => {
    showNotices($("notices"), notices);
    remarks.showReview(review);
    if (review) proposal.follow(review.model);
    showOutcome($("verdict"), outcome ?? CHECKING, done ? "" : `Now ${progress}\u2026`);
    if (outcome) plays.suggest(outcome);
    if (done) $("nothing").textContent = "There is no play to show for this class. You can draw a graph under Your graph.";
    if (done && $("search").hidden && $("running").hidden) advise(outcome);
  };
  const refused = (error) => {
    showNotices($("notices"), []);
    if (error.isInRules) editor.showError(error);
    showOutcome($("verdict"), asOutcome(error.isInRules ? { message: "The rules cannot be read." } : explained(error)));
    $("nothing").textContent = "There is nothing to show until that is mended.";
  };
  verifying.run("verify", question(), answered, refused);
  plays.rerunOwn();
}

function search(kind) {
  $("search").hidden = $("advice").hidden = true;
  searching.run(kind, question(), kind === "hunt" ? "hunting" : "proving", (outcome) => {
    showOutcome($("search"), outcome);
    $("search").scrollIntoView({ block: "nearest" });
    if (outcome.theorem) panes.setTheorem(outcome);
    if (!outcome.replay) return;
    advise(outcome);
    plays.setFound(outcome);
    panes.show("loss");
  });
}

async function startFrom(name) {
  try {
    const starter = await call("POST", "/starter", { name });
    [$("class").value, $("from").value] = [starter.class, 1];
    editor.draft.replace(starter.text);
    edited();
  } catch (error) {
    editor.showError(error);
  }
}

async function begin() {
  const offered = [...classes, OWN_GRAMMAR];
  for (const name of offered) make($("class"), "option", {}, name);
  for (const name of starters) make($("starter"), "option", {}, name);
  const graphs = memory.get("graphs") ?? { class: "all", from: 1 };
  [$("class").value, $("from").value] = [offered.includes(graphs.class) ? graphs.class : "all", graphs.from];
  panes.show("loss");
  if (await editor.open()) edited();
  else await startFrom(first);
}

$("starter").addEventListener("change", () => {
  startFrom($("starter").value);
  $("starter").value = "";
});
$("class").addEventListener("change", () => {
  edited();
  if (hasOwnClass()) panes.show("grammar");
});
$("use-grammar").addEventListener("click", () => {
  $("class").value = OWN_GRAMMAR;
  edited();
});
$("from").addEventListener("input", edited);
$("hunt").addEventListener("click", () => search("hunt"));
$("prove").addEventListener("click", () => search("prove"));
$("to-repair").addEventListener("click", () => panes.bringUp("rewrite"));
$("to-help").addEventListener("click", () => panes.bringUp("help"));

begin();
