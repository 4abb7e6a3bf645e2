// The rule editor, and the file behind it.

function createEditor({ memory, onChange }) {
  const area = $("rules");
  let fills = new Map();
  let outside = null; // a newer file, which has not been loaded since that would lose text
  let fault = "";
  let exchanges = Promise.resolve(); // with the file, one after the other

  const piecesOf = (line) => rulePieces(line, fills);
  const code = createCode({ area, lines: $("lines"), colored: $("colored"), piecesOf });
  const more = {
    stamp: "absent", // what the server calls the file's content
    isSavedHere: false, // whether this page wrote it
  };
  const draft = createDraft({ code, memory, key: "draft", restoreButton: $("restore"), more, onRefresh: showFile, onChange });
  const { state, isDirty, keep } = draft;

  function showError(error) {
    $("rule-error").hidden = !error;
    $("rule-error").textContent = error?.message ?? "";
    code.mark(error?.line ? [error.line] : [], "wrong");
  }

  function setFills(pairs) {
    fills = new Map(pairs);
    code.draw();
  }

  function showFile() {
    const standing = state.filed === null ? "not saved yet" : area.value === state.filed ? "saved" : "changed";
    $("file-state").textContent = fault || (file ? `${file.name}, ${standing}` : "the workbench");
    $("conflict").hidden = !outside;
    $("revert").hidden = standing !== "changed" || Boolean(outside);
  }

  function takeFile({ stamp, text }) {
    if (state.isSavedHere) keep(state.filed);
    if (isDirty() && area.value !== text) keep(area.value);
    Object.assign(state, { stamp, clean: text, filed: text, isSavedHere: false });
    outside = null;
    draft.setText(text);
  }

  async function look() {
    const found = await call("GET", `/file?known=${outside?.stamp ?? state.stamp}`);
    if (found.text === null) return;
    if (found.stamp === "absent") {
      Object.assign(state, { stamp: "absent", filed: null, clean: state.clean === null ? null : "" });
      outside = null;
    } else if (found.stamp === state.stamp) outside = null;
    else if (!isDirty() || found.text === area.value) takeFile(found);
    else outside = found;
  }

  async function write() {
    const text = area.value;
    try {
      const { stamp } = await call("POST", "/file", { text, stamp: state.stamp });
      if (state.clean !== state.filed) keep(state.filed); // the new text did not grow out of the file's
      Object.assign(state, { stamp, clean: text, filed: text, isSavedHere: true });
      outside = null;
    } catch (error) {
      if (!error.changed) return showError(error);
      state.clean = ""; // the user wants this text, so it is not given up in silence
      if (!isDirty()) keep(text);
      await look();
    }
  }

  function exchange(work) {
    exchanges = exchanges.then(async () => {
      const before = JSON.stringify([state, outside, fault]);
      try {
        await work();
        fault = "";
      } catch (error) {
        fault = error.message;
      }
      if (JSON.stringify([state, outside, fault]) !== before) draft.refresh();
    });
    return exchanges;
  }

  async function follow() {
    await exchange(look);
    setTimeout(follow, 600);
  }

  const downloadRules = () => download(file?.name ?? "mine.rules", area.value);
  const save = file ? () => exchange(write) : downloadRules;

  // Returns whether there is any text.
  async function open() {
    if (file) await follow();
    draft.refresh();
    return state.clean !== null;
  }

  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    $(event.target === $("grammar") ? "grammar-download" : "save").click();
  });
  $("save").addEventListener("click", save);
  $("download").hidden = !file;
  $("download").addEventListener("click", downloadRules);
  $("take-file").addEventListener("click", () => takeFile(outside));
  $("revert").addEventListener("click", () => draft.replace(state.filed));

  return { open, code, draft, setFills, showError, text: () => area.value };
}
