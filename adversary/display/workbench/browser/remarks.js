// What stands under the editor: the rules that do nothing, and a rule for a view that has no answer.

function createRemarks(editor) {
  let shown = ""; // the review, so that a repeated one redraws nothing
  let offer = null;

  function showReview(review) {
    if (JSON.stringify(review) === shown) return;
    shown = JSON.stringify(review);
    const idle = review?.idle ?? [];
    if (review) editor.setFills(review.fills);
    editor.code.markIdle(idle);
    $("idle").hidden = !idle.length;
    $("idle").replaceChildren();
    for (const { line, kind, text } of idle) {
      const item = make($("idle"), "li", { class: kind });
      make(item, "button", { class: "link" }, `Line ${line}`).addEventListener("click", () => editor.code.select(line));
      item.append(` ${text}`);
    }
  }

  const chosen = () => offer.rules[$("offered").selectedIndex];
  const showSequel = () => ($("sequel").textContent = chosen().sequel);

  function showOffer(next) {
    $("offer").hidden = !next;
    if (!next || next === offer) return;
    offer = next;
    $("unanswered").textContent = offer.view;
    $("offered").replaceChildren();
    for (const { text } of offer.rules) make($("offered"), "option", {}, text);
    showSequel();
  }

  $("offered").addEventListener("change", showSequel);
  $("add-rule").addEventListener("click", () => {
    const text = editor.text();
    editor.code.type(`${text}${text.endsWith("\n") ? "" : "\n"}${chosen().text}\n`);
    $("rules").focus({ preventScroll: true });
  });

  return { showReview, showOffer };
}
