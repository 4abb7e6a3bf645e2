// Talking to the server, which does all the computing.

const TOKEN = new URLSearchParams(location.search).get("token");

// The server's answer if it is an error; the other fields say more about some.
class Refusal extends Error {
  constructor({ error, line = null, isInRules = false, isInGrammar = false, changed = false }) {
    super(error.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase())); // a word, and no name
    Object.assign(this, { line, isInRules, isInGrammar, changed });
  }
}

async function call(method, path, sent) {
  let response;
  try {
    response = await fetch(path, { method, headers: { "X-Token": TOKEN }, body: sent && JSON.stringify(sent) });
  } catch {
    response = null;
  }
  const isCutOff = !response || response.status === 403;
  $("offline").hidden = !isCutOff;
  $("offline").textContent =
    `The server has ended. Start it again with --port ${location.port || 80} and open the new address to find ` +
    "your text again, or download it now.";
  if (!response) throw new Refusal({ error: "the server does not answer." });
  if (!response.headers.get("Content-Type")?.includes("json")) return response.blob();
  const answer = await response.json();
  if (answer.error) throw new Refusal(answer);
  return answer;
}

// Runs one job at a time. Once another has begun, nothing more is heard of the last.
function createLane() {
  let current = null;
  const cancelJob = (job) => call("DELETE", `/jobs/${job}`).catch(() => {});

  function drop() {
    if (current?.job) cancelJob(current.job);
    current = null;
  }

  // The job ends soon, and still tells what it has found.
  function cancel() {
    if (current?.job) cancelJob(current.job);
    else if (current) current.isCanceled = true;
  }

  async function run(kind, sent, onState, onRefusal) {
    drop();
    const mine = (current = {});
    try {
      ({ job: mine.job } = await call("POST", `/start/${kind}`, sent));
      if (mine !== current || mine.isCanceled) cancelJob(mine.job);
      while (mine === current) {
        const state = await call("GET", `/jobs/${mine.job}`);
        if (mine !== current) return;
        if (state.done) current = null;
        onState({ ...state, outcome: state.outcome && { ...state.outcome, job: mine.job, rules: sent.rules } });
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (mine !== current) return;
      current = null;
      onRefusal(error);
    }
  }

  return { run, cancel, drop };
}

function download(name, content) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([content])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// What a reload must not lose. Each tab has its own copy, and a new tab begins with the last one written.
function createMemory(place) {
  function read(store, key) {
    try {
      return JSON.parse(window[store].getItem(`${key} ${place}`));
    } catch {
      return null;
    }
  }
  const lastWritten = (key) => read("localStorage", key);
  const get = (key) => read("sessionStorage", key) ?? lastWritten(key);
  // Says whether the browser has kept it.
  function set(key, value) {
    try {
      for (const store of [sessionStorage, localStorage]) store.setItem(`${key} ${place}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
  return { get, set, lastWritten };
}
