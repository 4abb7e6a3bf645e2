// A text area with line numbers, marks and colored words.
// The browser's own element does all the editing. Its letters are invisible, and the colored ones lie behind them.

function createCode({ area, lines, colored, piecesOf }) {
  const LINE_HEIGHT = 20;
  const LONGEST_COLORED = 2000; // characters of a line
  const LONGEST_TYPED = 20000; // characters of a change that goes into the browser's own history, which is slow
  let marks = { lines: [], kind: "" };
  let idle = new Map(); // by line, the kind of a rule that does nothing
  let isDue = false;

  // Once for a frame, since inserting a text sets off an input event for each of its lines.
  function draw() {
    if (!isDue) requestAnimationFrame(drawNow);
    isDue = true;
  }

  // Only the lines in sight are made.
  function drawNow() {
    isDue = false;
    const top = Math.floor(area.scrollTop / LINE_HEIGHT);
    const shown = area.value.split("\n").slice(top, top + Math.ceil(area.clientHeight / LINE_HEIGHT) + 1);
    const shift = top * LINE_HEIGHT - area.scrollTop;
    lines.replaceChildren();
    colored.replaceChildren();
    lines.style.transform = `translateY(${shift}px)`;
    shown.forEach((text, offset) => {
      const line = top + offset + 1;
      const kinds = [marks.lines.includes(line) && marks.kind, idle.get(line)].filter(Boolean);
      make(lines, "div", { class: kinds.join(" ") }, line);
      const row = make(colored, "div", { class: idle.get(line) ?? "" });
      row.style.transform = `translate(${-area.scrollLeft}px, ${shift}px)`;
      writePieces(row, text.length > LONGEST_COLORED ? [{ text }] : piecesOf(text));
    });
  }

  function reveal(line) {
    const top = (line - 1) * LINE_HEIGHT;
    const isOutOfSight = top < area.scrollTop || top > area.scrollTop + area.clientHeight - 2 * LINE_HEIGHT;
    if (isOutOfSight) area.scrollTop = top - area.clientHeight / 2;
  }

  // The view follows the mark, unless the user is typing.
  function mark(marked, kind) {
    marks = { lines: marked, kind };
    if (marked.length && document.activeElement !== area) reveal(marked.at(-1));
    draw();
  }

  function markIdle(rules) {
    idle = new Map(rules.map(({ line, kind }) => [line, kind]));
    draw();
  }

  function select(line) {
    const texts = area.value.split("\n");
    const from = texts.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
    area.focus();
    area.setSelectionRange(from, from + (texts[line - 1]?.length ?? 0));
    reveal(line);
  }

  // Changes the text as if the user had typed the lines that differ, so that Ctrl-Z takes it back.
  function type(text) {
    const [before, after] = [area.value, text].map((whole) => whole.split(/(?<=\n)/));
    let from = 0;
    while (before.length && before[0] === after[0]) {
      from += before.shift().length;
      after.shift();
    }
    while (before.length && before.at(-1) === after.at(-1)) {
      before.pop();
      after.pop();
    }
    const typed = after.join("");
    area.focus({ preventScroll: true });
    area.setSelectionRange(from, from + before.join("").length);
    const canType = document.activeElement === area && typed.length <= LONGEST_TYPED;
    if (canType && area.value !== text) document.execCommand("insertText", false, typed);
    if (area.value !== text) {
      area.value = text;
      area.dispatchEvent(new Event("input"));
    }
    area.blur();
    reveal(text.slice(0, from).split("\n").length);
  }

  area.addEventListener("scroll", draw);
  new ResizeObserver(drawNow).observe(area);
  return { area, draw, mark, markIdle, select, type };
}
