// The text of an editor, kept over a reload, with every text that something other than typing has displaced.

// `more` are further fields to keep. `onRefresh` follows each change of the draft, and `onChange` each one of the text.
function createDraft({ code, memory, key, restoreButton, more = {}, onRefresh = () => {}, onChange }) {
  const { area } = code;
  const state = {
    text: null,
    clean: null, // the text as it was last loaded or saved
    filed: null, // the file's text, as this page has seen it
    earlier: [], // texts that were replaced, and are nowhere else
    ...more,
    ...memory.get(key),
    tab: Math.random(),
  };
  let isKept = true;

  const isUnsaved = ({ text, clean, filed }) => clean !== null && text !== clean && text !== filed;
  const isDirty = () => isUnsaved({ ...state, text: area.value });

  function keep(text) {
    if (text) state.earlier = [...state.earlier.filter((other) => other !== text), text];
  }

  // All tabs write to one lasting place, so each takes over what it is about to displace.
  function remember() {
    const other = memory.lastWritten(key);
    if (other && other.tab !== state.tab) {
      other.earlier.forEach(keep);
      if (isUnsaved(other) && other.text !== area.value) keep(other.text);
    }
    state.text = area.value;
    isKept = memory.set(key, state);
  }

  function refresh() {
    remember();
    restoreButton.hidden = state.earlier.every((text) => text === area.value);
    code.draw();
    onRefresh();
  }

  function setText(text) {
    const isNew = area.value !== text;
    area.value = text;
    refresh();
    if (isNew) onChange();
  }

  function replace(text) {
    if (isDirty() && area.value !== text) keep(area.value);
    state.clean = text;
    setText(text);
  }

  // As an edit of the user's. The text before it can be brought back, also after a reload.
  function apply(text) {
    keep(area.value);
    code.type(text);
  }

  function takeBack(text) {
    state.earlier = state.earlier.filter((other) => other !== text);
    code.type(text);
  }

  function restore() {
    const others = state.earlier.filter((text) => text !== area.value);
    const text = others.pop();
    Object.assign(state, { earlier: isDirty() ? [area.value, ...others] : others, clean: "" });
    setText(text);
  }

  area.value = state.text ?? "";
  area.addEventListener("input", () => {
    state.clean ??= "";
    refresh();
    onChange();
  });
  addEventListener("beforeunload", (event) => isKept || !isDirty() || event.preventDefault());
  restoreButton.addEventListener("click", restore);

  return { state, isDirty, keep, refresh, setText, replace, apply, takeBack };
}
