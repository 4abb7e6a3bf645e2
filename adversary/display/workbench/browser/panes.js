// The tabs of the large pane, and the one among them that has a theorem.

// `onShow` is told the tab's name. An element belongs to the tabs that its `data-pane` lists.
function createPanes({ onShow }) {
  const tabs = [...$("tabs").children];
  const nameOf = (tab) => tab.id.replace("tab-", "");
  let current = "loss";

  function show(name) {
    current = name;
    for (const tab of tabs) tab.setAttribute("aria-selected", nameOf(tab) === name);
    for (const pane of document.querySelectorAll("[data-pane]")) pane.hidden = !pane.dataset.pane.split(" ").includes(name);
    showFault(null);
    onShow(name);
  }

  // On a narrow screen the pane lies below the buttons that fill it.
  function bringUp(name) {
    show(name);
    $("tabs").scrollIntoView({ block: innerWidth <= 800 ? "start" : "nearest" });
  }

  function setTheorem(outcome) {
    $("tab-theorem").hidden = !outcome;
    if (!outcome) return current === "theorem" && show("loss");
    const { statement, method, facts, ending } = outcome.theorem;
    $("statement").textContent = statement.replace(/^the /, "The ");
    offerFiles($("theorem-files"), outcome, CERTIFICATE_FILES);
    $("argument").hidden = !method;
    $("method").textContent = method ? method + (facts.length ? " Among other things, whenever the agent is to move:" : "") : "";
    $("facts").replaceChildren();
    for (const fact of facts ?? []) make($("facts"), "li", {}, fact);
    $("termination").textContent = ending ?? "";
    bringUp("theorem");
  }

  for (const tab of tabs) tab.addEventListener("click", () => show(nameOf(tab)));
  return { show, bringUp, setTheorem, current: () => current };
}
