// The grammar editor, beside the first members of its class.

// `onGraph` is told a member that the user has clicked.
function createGrammar({ memory, onChange, onGraph }) {
  const area = $("grammar");
  const listing = createLane();
  const code = createCode({ area, lines: $("grammar-lines"), colored: $("grammar-colored"), piecesOf: grammarPieces });
  const draft = createDraft({ code, memory, key: "grammar", restoreButton: $("grammar-restore"), onChange: edited });
  let listed = null; // the text whose members have been asked for
  let pending = null;

  function showError(error) {
    $("grammar-error").hidden = !error;
    $("grammar-error").textContent = error?.message ?? "";
    code.mark(error?.line ? [error.line] : [], "wrong");
  }

  // The members of the last text that could be read stay in sight, but pale.
  function list() {
    if (listed === area.value) return;
    listed = area.value;
    const refused = (error) => {
      showError(error);
      showNotices($("grammar-notices"), []);
      $("members-caption").textContent = $("members").children.length ? "These are the members of an earlier text." : "";
    };
    const answered = ({ done, outcome, notices }) => {
      showNotices($("grammar-notices"), notices);
      if (!done) return void ($("members-caption").textContent = "Building the members\u2026");
      if (!outcome.gallery.length) return refused(new Refusal({ error: outcome.lines.join(" ") }));
      $("members-caption").textContent = `${outcome.lines[0]} Click one to play on it.`;
      $("members").classList.remove("stale");
      showGallery($("members"), outcome.gallery, onGraph);
    };
    listing.run("members", { grammar: area.value }, answered, refused);
  }

  function edited() {
    listing.drop();
    listed = null;
    showError(null);
    $("members").classList.add("stale");
    clearTimeout(pending);
    pending = setTimeout(list, TYPING_PAUSE);
    onChange();
  }

  for (const [name] of grammars) make($("grammar-starter"), "option", {}, name);
  $("grammar-starter").addEventListener("change", ({ target }) => {
    draft.replace(grammars[target.selectedIndex - 1][1]);
    target.value = "";
  });
  $("grammar-download").addEventListener("click", () => download("mine.grammar", area.value));
  if (draft.state.clean === null) area.value = draft.state.clean = firstGrammar;
  draft.refresh();

  return { list, text: () => area.value };
}
