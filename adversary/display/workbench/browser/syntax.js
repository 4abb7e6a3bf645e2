// Coloring a line by its words alone. Whether the line is right, and what it means, is for the server to say.

// The line as pieces `{ text, kind }`. Each named group of the pattern is a kind, and what none matches has no kind.
function piecesOf(line, pattern) {
  const pieces = [];
  let end = 0;
  for (const match of line.matchAll(pattern)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    pieces.push({ text: line.slice(end, match.index) }, { text: match[0], kind });
    end = match.index + match[0].length;
  }
  return [...pieces, { text: line.slice(end) }].filter((piece) => piece.text);
}

const anyOf = (kinds) =>
  new RegExp(Object.entries(kinds).map(([kind, { source }]) => `(?<${kind}>${source})`).join("|"), "giu");

const RULE_WORDS = anyOf({
  comment: /(?:#|%|\/\/).*/u,
  setting: /^\s*(?:colou?rs|recolou?r|memory)\s*[:=]/u,
  arrow: /--?>(?!=)|=>|[→⟶⇒↦]/u,
  state: /@[^\s#%,;|]*/u,
  test: /(?:[<>!=]=?|[≤≥])\s*\d+|[+−\[\]\-]/u,
  keyword: /(?:blank|keep|stay|stop|degree)(?![\p{L}\d_]|-[\p{L}\d_])|\*/u,
  name: /[\p{L}\d_]+(?:-[\p{L}\d_]+)*/u,
});

const GRAMMAR_WORDS = anyOf({
  comment: /#.*/u,
  setting: /^\s*\w+'*(?=\s*(?:\([^()]*\))?\s*=)/u,
  state: /\w+'*(?=\s*\()/u,
  keyword: /nothing\b/u,
  name: /\w+'*/u,
  arrow: /[=|]/u,
  test: /[*\-]/u,
});

const grammarPieces = (line) => piecesOf(line, GRAMMAR_WORDS);

// `fills` has the colors of the palette, as the replay draws them, by their names and numbers.
function rulePieces(line, fills) {
  const pieces = piecesOf(line, RULE_WORDS);
  const isSetting = pieces[0]?.kind === "setting";
  const isPalette = /^\s*colou?rs\s*[:=]\s*[^\s\d]/i.test(line);
  const hasColors = isSetting ? isPalette : pieces.some((piece) => piece.kind === "arrow");
  return pieces.map((piece) => (hasColors && piece.kind === "name" ? { ...piece, fill: fills.get(piece.text.toLowerCase()) } : piece));
}

function writePieces(parent, pieces) {
  for (const { text, kind, fill } of pieces) {
    const span = make(parent, "span", kind ? { class: `word-${kind}` } : {}, text);
    if (fill) span.style.setProperty("--fill", fill);
  }
}
