// Follows the turns that Python worked out. It knows no rule of the game, and sets users' text only as text.
"use strict";

const $ = (id) => document.getElementById(id);
const pageData = () => JSON.parse($("data").textContent);

function make(parent, tag, attributes = {}, text = "") {
  const namespace = parent.namespaceURI;
  const element = parent.appendChild(document.createElementNS(namespace, tag));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}

// Brings replay.html to life. `playOn` is asked for the play that begins with a walk, if the turns do not have it.
function createReplay({ playOn, onPick, onTurn } = {}) {
  const LISTED = 300; // steps around the current one

  let radius, vertices, edges, colors, turns, walk;
  let path = []; // the turns of the play on show
  let loopFrom = null;
  let now = 0;
  let timer = null;
  let drawn = null;
  let canTakeOver = false;

  // Follow these vertices, and then each first option, until the play ends or a place repeats.
  function follow(picks) {
    const seen = new Map();
    path = [];
    for (let turn = turns[0]; ; ) {
      loopFrom = seen.get(turn.place) ?? null;
      seen.set(turn.place, path.length);
      path.push(turn);
      if (turn.end || loopFrom !== null) break;
      turn = turns[turn.next[Math.max(0, turn.options.indexOf(picks[path.length]))]];
    }
    $("scrub").max = path.length - 1;
    $("reset").hidden = path.length === walk.length && path.every((turn, index) => turn.at === walk[index]);
  }

  const options = () => (now < path.length - 1 ? path[now].options : []);
  const isKnown = (vertex) => path[now].next[options().indexOf(vertex)] !== null;
  const canPick = (vertex) => options().includes(vertex) && (isKnown(vertex) || Boolean(playOn));

  function pick(vertex) {
    if (!canPick(vertex)) return;
    const beginning = [...path.slice(0, now + 1).map((turn) => turn.at), vertex];
    if (!isKnown(vertex)) return playOn(beginning);
    if (path[now + 1].at !== vertex) follow(beginning);
    step(now + 1);
    onPick?.();
  }

  // A long drawing stands upright on a narrow screen.
  function draw() {
    const span = (axis) => vertices.reduce((most, vertex) => Math.max(most, vertex.at[axis]), 0);
    const upright = innerWidth < 700 && span(0) > 500 && span(0) > 1.2 * span(1);
    const place = ([x, y]) => (upright ? [y, x] : [x, y]);
    const svg = $("graph");
    svg.replaceChildren();
    const lines = edges.map(([a, b]) => {
      const [[x1, y1], [x2, y2]] = [place(vertices[a].at), place(vertices[b].at)];
      return make(svg, "line", { x1, y1, x2, y2 });
    });
    const arrow = make(svg, "path", { class: "arrow" });
    const nodes = vertices.map((vertex, index) => {
      const [[x, y], [nameX, nameY]] = [place(vertex.at), place(vertex.nameAt)];
      const group = make(svg, "g", { transform: `translate(${x} ${y})`, "data-vertex": index });
      make(group, "circle", { class: "halo", r: radius + 9 });
      if (index === walk[0]) make(group, "circle", { class: "ring", r: radius + 4 });
      const body = make(group, "circle", { class: "body", r: radius });
      const label = make(group, "text", { class: "label", dy: "0.35em" });
      make(group, "text", { class: "name", x: nameX - x, y: nameY - y, dy: "0.35em" }, vertex.name);
      group.addEventListener("click", () => pick(index));
      return { group, body, label, x, y };
    });
    const box = svg.getBBox();
    svg.setAttribute("viewBox", `${box.x - 10} ${box.y - 10} ${box.width + 20} ${box.height + 20}`);
    svg.style.maxWidth = `${2 * (box.width + 20)}px`;
    drawn = { lines, arrow, nodes };
  }

  function paintGraph() {
    const coloring = vertices.map(() => 0);
    for (const turn of path.slice(0, now)) coloring[turn.at] = turn.paint;
    const visited = new Set(path.slice(0, now + 1).map((turn) => turn.at));
    drawn.nodes.forEach(({ group, body, label }, vertex) => {
      const color = colors[coloring[vertex]];
      body.setAttribute("fill", color.fill);
      label.setAttribute("font-size", color.size);
      label.textContent = color.label;
      group.classList.toggle("agent", vertex === path[now].at);
      group.classList.toggle("unvisited", !visited.has(vertex));
      group.classList.toggle("option", options().includes(vertex));
      group.classList.toggle("pickable", canPick(vertex));
    });
    const kinds = new Map();
    const key = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
    for (let index = 0; index < now; index++) {
      kinds.set(key(path[index].at, path[index + 1].at), loopFrom !== null && index >= loopFrom ? "looped" : "walked");
    }
    drawn.lines.forEach((line, index) => line.setAttribute("class", kinds.get(key(...edges[index])) ?? ""));
    drawn.arrow.setAttribute("d", now < path.length - 1 ? arrowBetween(path[now].at, path[now + 1].at) : "");
  }

  function arrowBetween(from, to) {
    const [a, b] = [drawn.nodes[from], drawn.nodes[to]];
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
    const at = (along, aside) => `${a.x + dx * along - dy * aside},${a.y + dy * along + dx * aside}`;
    const tip = length - radius - 9;
    return `M${at(0, 1.5)} ${at(tip - 11, 1.5)} ${at(tip - 11, 6)} ${at(tip, 0)} ${at(tip - 11, -6)} ${at(tip - 11, -1.5)} ${at(0, -1.5)}z`;
  }

  function chip(parent, color) {
    make(parent, "span", { class: "chip", style: `background:${colors[color].fill}` }, colors[color].label || "blank");
  }

  function describe() {
    const turn = path[now];
    $("count").textContent = `${now} / ${path.length - 1}`;
    $("scrub").value = now;
    $("at").textContent = vertices[turn.at].name + (turn.at === walk[0] ? " (the start)" : "");
    $("memory").textContent = turn.memory;
    $("memory").hidden = $("memory-head").hidden = turn.memory === null;
    $("own").replaceChildren();
    chip($("own"), turn.own);
    $("sees").replaceChildren(turn.sees.length ? "" : "none");
    for (const [color, times] of turn.sees) chip(make($("sees"), "span", { class: "times" }, `${times} \u00d7 `), color);
    $("rule").textContent = turn.rule;
    $("does").textContent = turn.does;
    $("options").replaceChildren(options().length ? "" : "none");
    for (const vertex of options()) {
      const button = make($("options"), "button", { "aria-pressed": vertex === path[now + 1].at }, vertices[vertex].name);
      button.disabled = !canPick(vertex);
      button.addEventListener("click", () => pick(vertex));
    }
    const repeats = `the coloring${turn.memory === null ? "" : ", the memory state"} and the position of step ${loopFrom} are back, so this can go on forever.`;
    const [outcome, reason] = turn.end ?? ["loop", repeats];
    $("ending").hidden = now < path.length - 1;
    $("ending").className = outcome;
    $("ending").textContent = `${outcome}: ${reason}`;
  }

  // The next step at which the adversary has several options, or else the first; -1 if there is none.
  function nextChoice() {
    const hasChoice = (turn, index) => index < path.length - 1 && turn.options.length > 1;
    const later = path.findIndex((turn, index) => index >= now && hasChoice(turn, index));
    return later < 0 ? path.findIndex(hasChoice) : later;
  }

  function hint() {
    const choice = nextChoice();
    let text = "Click a ringed neighbor to take over as the adversary.";
    if (choice < 0) text = "The adversary has no choice in this play.";
    else if (!canTakeOver) text = "This game is too large to take over.";
    else if (choice !== now) text = "The adversary has a choice at";
    $("takeover").textContent = text;
    $("to-choice").hidden = !canTakeOver || choice < 0 || choice === now;
    $("to-choice").textContent = `step ${choice}`;
  }

  function list() {
    const [steps, first] = [$("steps"), Math.max(0, now - LISTED / 2)];
    steps.replaceChildren();
    path.slice(first, first + LISTED).forEach((turn, offset) => {
      const index = first + offset;
      const looped = loopFrom !== null && index >= loopFrom;
      const row = make(steps, "li", { class: `${index === now ? "current" : ""} ${looped ? "looped" : ""}` });
      make(row, "span", { class: "quiet" }, index);
      make(row, "b", {}, vertices[turn.at].name);
      make(row, "span", {}, looped && index === path.length - 1 ? `as at step ${loopFrom}` : turn.does);
      if (index === loopFrom) make(row, "em", {}, "loop begins");
      row.addEventListener("click", () => step(index));
    });
    steps.scrollTop = steps.querySelector(".current").offsetTop - steps.clientHeight / 2;
  }

  function show(index) {
    now = Math.max(0, Math.min(index, path.length - 1));
    paintGraph();
    describe();
    hint();
    list();
    onTurn?.(path[now]);
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    $("play").textContent = "Play";
  }

  function step(index) {
    pause();
    show(index);
  }

  function run({ untilChoice = false } = {}) {
    const isOver = () => now === path.length - 1 || (untilChoice && options().length > 1);
    pause();
    if (isOver()) return;
    $("play").textContent = "Pause";
    timer = setInterval(() => {
      show(now + 1);
      if (isOver()) pause();
    }, untilChoice || path.length > 40 ? 300 : 800);
  }

  function togglePlaying() {
    if (timer !== null) return pause();
    if (now === path.length - 1) show(0);
    run();
  }

  function load(data, index = 0) {
    ({ radius, vertices, edges, colors, turns, walk } = data);
    canTakeOver = data.isWhole || Boolean(playOn);
    follow(walk);
    draw();
    step(index);
  }

  $("back").addEventListener("click", () => step(now - 1));
  $("forward").addEventListener("click", () => step(now + 1));
  $("play").addEventListener("click", togglePlaying);
  $("scrub").addEventListener("input", (event) => step(Number(event.target.value)));
  $("to-choice").addEventListener("click", () => step(nextChoice()));
  $("reset").addEventListener("click", () => {
    follow(walk);
    step(0);
  });
  const isShown = () => drawn !== null && $("replay").offsetParent !== null;
  addEventListener("keydown", (event) => {
    if (!isShown() || event.target.matches("textarea, select, summary, input:not(#scrub)")) return;
    const target = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: path.length }[event.key];
    const toggles = event.key === " " && event.target.tagName !== "BUTTON";
    if (event.altKey || event.ctrlKey || event.metaKey || (target === undefined && !toggles)) return;
    event.preventDefault();
    if (toggles) togglePlaying();
    else step(target);
  });
  addEventListener("resize", () => {
    if (!isShown()) return;
    draw();
    paintGraph();
  });

  return { load, run, pause };
}
