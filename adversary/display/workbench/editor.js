// The rule editor, and the file behind it.

function createEditor({ file, memory, onChange }) {
  const area = $("rules");
  const LINE_HEIGHT = 20;
  const draft = {
    text: null,
    clean: null, // the text as it was last loaded or saved
    filed: null, // the file's text, as this page has seen it
    stamp: "absent", // what the server calls that content
    isSavedHere: false, // whether this page wrote it
    earlier: [], // texts that were replaced, and are nowhere else
    ...memory.get("draft"),
    tab: Math.random(),
  };
  let outside = null; // a newer file, which has not been loaded since that would lose text
  let fault = "";
  let isKept = true;
  let marks = { lines: [], kind: "" };
  let exchanges = Promise.resolve(); // with the file, one after the other

  const isUnsaved = ({ text, clean, filed }) => clean !== null && text !== clean && text !== filed;
  const isDirty = () => isUnsaved({ ...draft, text: area.value });

  function keep(text) {
    if (text) draft.earlier = [...draft.earlier.filter((other) => other !== text), text];
  }

  // All tabs write to one lasting place, so each takes over what it is about to displace.
  function remember() {
    const other = memory.lastWritten("draft");
    if (other && other.tab !== draft.tab) {
      other.earlier.forEach(keep);
      if (isUnsaved(other) && other.text !== area.value) keep(other.text);
    }
    draft.text = area.value;
    isKept = memory.set("draft", draft);
  }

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
    remember();
    const state = draft.filed === null ? "not saved yet" : area.value === draft.filed ? "saved" : "changed";
    $("file-state").textContent = fault || (file ? `${file.name}, ${state}` : "the workbench");
    $("conflict").hidden = !outside;
    $("revert").hidden = state !== "changed" || Boolean(outside);
    $("restore").hidden = draft.earlier.every((text) => text === area.value);
    drawLines();
  }

  function setText(text) {
    const isNew = area.value !== text;
    area.value = text;
    refresh();
    if (isNew) onChange();
  }

  function replace(text) {
    if (isDirty() && area.value !== text) keep(area.value);
    draft.clean = text;
    setText(text);
  }

  function takeFile({ stamp, text }) {
    if (draft.isSavedHere) keep(draft.filed);
    if (isDirty() && area.value !== text) keep(area.value);
    Object.assign(draft, { stamp, clean: text, filed: text, isSavedHere: false });
    outside = null;
    setText(text);
  }

  function restore() {
    const others = draft.earlier.filter((text) => text !== area.value);
    const text = others.pop();
    Object.assign(draft, { earlier: isDirty() ? [area.value, ...others] : others, clean: "" });
    setText(text);
  }

  async function look() {
    const found = await call("GET", `/file?known=${outside?.stamp ?? draft.stamp}`);
    if (found.text === null) return;
    if (found.stamp === "absent") {
      Object.assign(draft, { stamp: "absent", filed: null, clean: draft.clean === null ? null : "" });
      outside = null;
    } else if (found.stamp === draft.stamp) outside = null;
    else if (!isDirty() || found.text === area.value) takeFile(found);
    else outside = found;
  }

  async function write() {
    const text = area.value;
    try {
      const { stamp } = await call("POST", "/file", { text, stamp: draft.stamp });
      if (draft.clean !== draft.filed) keep(draft.filed); // the new text did not grow out of the file's
      Object.assign(draft, { stamp, clean: text, filed: text, isSavedHere: true });
      outside = null;
    } catch (error) {
      if (!error.changed) return showError(error);
      draft.clean = ""; // the user wants this text, so it is not given up in silence
      if (!isDirty()) keep(text);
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
  $("revert").addEventListener("click", () => replace(draft.filed));
  $("restore").addEventListener("click", restore);

  return { open, replace, mark, showError, text: () => area.value };
}
