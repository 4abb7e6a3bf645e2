// Repair and Synthesize. What they find is shown, and changes the editor's text only when the user applies it.

// `question` gives the rules and the class, and `onGraph` is told a graph of a proof that the user has clicked.
function createProposal({ editor, question, grammarText, onGraph }) {
  const job = createLongJob($("rewriting"));
  const FIELDS = { colors: "value", states: "value", recolor: "checked" };
  const touched = new Set(); // the fields that the user has set, since the settings of the rules last changed
  let followed = null; // the colors, the states and the painting of the rules
  let asked = null; // the last request
  let proposal = null; // with `basis`, the text that a repair began with
  let displaced = null; // the text before it was applied

  function follow(model) {
    if (followed && JSON.stringify(model) !== JSON.stringify(followed)) touched.clear();
    followed = model;
    for (const [name, property] of Object.entries(FIELDS)) if (!touched.has(name)) $(`goal-${name}`)[property] = model[name];
  }

  function refresh() {
    const isApplied = proposal?.text === editor.text();
    $("old-grammar").hidden = asked?.grammar === undefined || asked.grammar === grammarText();
    $("proposed").hidden = !proposal;
    $("apply").hidden = isApplied;
    $("unapply").hidden = !isApplied || displaced === null;
    let standing = "Your text is unchanged until you apply this.";
    if (isApplied) standing = displaced === null ? "The editor has just these rules." : "Applied to the editor.";
    else if (proposal?.basis && proposal.basis !== editor.text()) {
      standing = "These are changes to an earlier text. Applying them sets your later edits aside; Undo brings those back.";
    }
    $("standing").textContent = standing;
  }

  function showRows(rows) {
    $("diff").replaceChildren();
    for (const [sign, text] of rows) {
      const row = make($("diff"), { "-": "del", "+": "ins" }[sign] ?? "div", { "data-sign": sign });
      writePieces(row, rulePieces(text, new Map()));
    }
    const change = $("diff").querySelector("del, ins");
    $("diff").scrollTop = change ? change.offsetTop - $("diff").clientHeight / 3 : 0;
  }

  function start(kind) {
    const number = (name) => ($(`goal-${name}`).value === "" ? "" : Number($(`goal-${name}`).value));
    asked = {
      ...question(),
      to: $("goal-sizes").value === "all" ? null : number("to"),
      colors: number("colors"),
      states: number("states"),
      recolor: $("goal-recolor").checked,
      seconds: number("seconds"),
    };
    // The fields follow the rules only after a moment, so a repair leaves them to the server.
    for (const name of Object.keys(FIELDS)) if (kind === "repair" && !touched.has(name)) delete asked[name];
    proposal = displaced = null;
    $("rewritten").hidden = $("rewriting-intro").hidden = $("obstacles").hidden = true;
    showNotices($("rewriting-notices"), []);
    refresh();
    job.run(kind, asked, kind === "repair" ? "repairing" : "synthesizing", (outcome, notices) => {
      showOutcome($("rewritten"), outcome);
      showNotices($("rewriting-notices"), notices);
      $("obstacles").hidden = !outcome.gallery?.length;
      showGallery($("obstacles"), outcome.gallery ?? [], onGraph);
      proposal = outcome.proposal ? { ...outcome.proposal, basis: kind === "repair" ? asked.rules : null } : null;
      refresh();
      if (proposal) showRows(proposal.rows);
    });
  }

  for (const name of Object.keys(FIELDS)) $(`goal-${name}`).addEventListener("input", () => touched.add(name));
  const showSizes = () => ($("goal-limit").hidden = $("goal-sizes").value === "all");
  $("goal-sizes").addEventListener("change", showSizes);
  showSizes();
  $("repair").addEventListener("click", () => start("repair"));
  $("synthesize").addEventListener("click", () => start("synthesize"));
  $("apply").addEventListener("click", () => {
    displaced = editor.text();
    editor.draft.apply(proposal.text);
  });
  $("unapply").addEventListener("click", () => editor.draft.takeBack(displaced));
  $("proposal-download").addEventListener("click", () => download("proposed.rules", proposal.text));

  return { follow, refresh };
}
