// The rule editor, and the file behind it.

function createEditor({ file, memory, onChange }) {
  const area = $("rules");
  const LINE_HEIGHT = 20;
  // `clean` is the text as it was last loaded or saved, and `stamp` the file's content that this page has seen.
  // `earlier` has the texts that were replaced before they were saved.
  const draft = { text: null, clean: null, stamp: "absent", earlier: [], ...memory.get("draft") };
  let outside = null; // a newer file, which has not been loaded since that would lose text
  let fault = "";
  let isKept = true;
  let marks = { lines: [], kind: "" };
  let exchanges = Promise.resolve(); // with the file, one after the other

  const isDirty = () => area.value !== draft.clean;

  function drawLines() {
    const first = Math.floor(area.scrollTop / LINE_HEIGHT);
    const last = Math.min(area.value.split("\n").length, first + Math.ceil(area.clientHeight / LINE_HEIGHT) + 1);
    $("lines").replaceChildren();
    $("lines").style.transform = `translateY(${first * LINE_HEIGHT - area.scrollTop}px)`;
    for (let line = first + 1; line <= last; line++) {
      make($("lines"), "div", { class: marks.lines.includes(line) ? marks.kind : "" }, line);
    }
  }

  // The view follows the mark, unless the user is typing.
  function mark(lines, kind) {
    marks = { lines, kind };
    const top = (lines.at(-1) - 1) * LINE_HEIGHT;
    const isOutOfSight = top < area.scrollTop || top > area.scrollTop + area.clientHeight - 2 * LINE_HEIGHT;
    if (isOutOfSight && document.activeElement !== area) area.scrollTop = top - area.clientHeight / 2;
    drawLines();
  }

  function showError(error) {
    $("rule-error").hidden = !error;
    $("rule-error").textContent = error?.message ?? "";
    mark(error?.line ? [error.line] : [], "wrong");
  }

  function refresh() {
    draft.text = area.value;
    isKept = memory.set("draft", draft);
    const state = draft.stamp === "absent" ? "not saved yet" : isDirty() || draft.isForeign ? "changed" : "saved";
    $("file-state").textContent = fault || (file ? `${file.name}, ${state}` : "the workbench");
    $("conflict").hidden = !outside;
    $("restore").hidden = !draft.earlier.length;
    drawLines();
  }

  function setText(text) {
    const isNew = area.value !== text;
    area.value = text;
    refresh();
    if (isNew) onChange();
  }

  // `isForeign` says that the text is not the file's, though nothing would be lost with it.
  function replace(text, { isForeign = true } = {}) {
    if (draft.clean !== null && isDirty() && area.value !== text) draft.earlier.push(area.value);
    Object.assign(draft, { clean: text, isForeign });
    setText(text);
  }

  function takeFile({ stamp, text }) {
    [draft.stamp, outside] = [stamp, null];
    replace(text, { isForeign: false });
  }

  async function look() {
    const found = await call("GET", `/file?known=${outside?.stamp ?? draft.stamp}`);
    if (found.text === null) return;
    if (found.stamp === "absent") {
      Object.assign(draft, { stamp: "absent", clean: draft.clean === null ? null : "" });
      outside = null;
    } else if (found.stamp === draft.stamp) outside = null;
    else if (draft.clean === null || !isDirty() || found.text === area.value) takeFile(found);
    else outside = found;
  }

  async function write() {
    const text = area.value;
    try {
      const { stamp } = await call("POST", "/file", { text, stamp: draft.stamp });
      Object.assign(draft, { stamp, clean: text, isForeign: false });
      outside = null;
    } catch (error) {
      if (!error.changed) return showError(error);
      draft.clean = ""; // the user wants this text, so it is not given up in silence
      await look();
    }
  }

  function exchange(work) {
    exchanges = exchanges.then(async () => {
      const before = JSON.stringify([draft, outside, fault]);
      try {
        await work();
        fault = "";
      } catch (error) {
        fault = error.message;
      }
      if (JSON.stringify([draft, outside, fault]) !== before) refresh();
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
    area.value = draft.text ?? "";
    if (file) await follow();
    refresh();
    return draft.clean !== null;
  }

  area.addEventListener("input", () => {
    draft.clean ??= "";
    refresh();
    onChange();
  });
  area.addEventListener("scroll", drawLines);
  new ResizeObserver(drawLines).observe(area);
  addEventListener("beforeunload", (event) => isKept || !isDirty() || event.preventDefault());
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  $("save").addEventListener("click", save);
  $("download").hidden = !file;
  $("download").addEventListener("click", downloadRules);
  $("take-file").addEventListener("click", () => takeFile(outside));
  $("restore").addEventListener("click", () => {
    const text = draft.earlier.pop();
    if (isDirty() && area.value !== text) draft.earlier.unshift(area.value);
    setText(text);
  });

  return { open, replace, mark, showError, text: () => area.value };
}
