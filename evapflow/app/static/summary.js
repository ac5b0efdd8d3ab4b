// What is around the diagram: the count of givens, the main figures, and why there is no answer.

import { $, capitalized, h, render, setText } from "./dom.js";
import { goToLine } from "./editor.js";
import { live, set } from "./live.js";
import { emit, tab, undo, update } from "./tab.js";

const TITLES = {
  invalid: "The case needs mending",
  impossible: "This plant cannot work",
  failed: "No answer was found",
  error: "The plant could not be solved",
};

export function showSummary() {
  const { status, plant, count } = live.view;
  $("#work").classList.toggle("stale", status !== "solved");
  showCount(count);
  showVerdict(live.view);
  setText($("#name"), (status === "solved" || !plant ? "" : "Last answer: ") + (plant?.name ?? ""));
  const { tiles = [], warnings = [], notes = [] } = plant ?? {};
  render($("#tiles"), tiles, () => tiles.map(tile));
  render($("#remarks"), [warnings, notes], () => [
    warnings.map((text) => h("li.warning", {}, text)),
    notes.map((text) => h("li", {}, text)),
  ]);
  $("#pin").ariaPressed = tab.pin !== null;
  $("#pin").disabled = tab.pin === null && status !== "solved";
  setText($("#pin"), tab.pin === null ? "Pin this result" : "Unpin");
}

function showCount(count) {
  const extra = count && count.given - count.needed;
  const gap = extra ? `: ${Math.abs(extra)} too ${extra > 0 ? "many" : "few"}` : "";
  const text = count
    ? `${count.given} given, ${count.needed} needed${gap}`
    : "Givens: mend the case to count";
  setText($("#count"), text);
  $("#count").className = count ? (extra ? "wrong" : "") : "unknown";
}

function tile({ name, label, number, unit, change }) {
  const onclick = () => (update({ selected: "plant" }), emit("select"));
  const parts = [h("small", {}, label), h("b", {}, number), ` ${unit}`];
  return h(
    "button",
    { name, onclick },
    parts,
    tab.pin !== null && h("small.change", {}, change === null ? "–" : change || "no change"),
  );
}

function showVerdict({ status, cause, problems, remedies, final }) {
  const verdict = $("#verdict");
  verdict.hidden = status === "solved";
  const canUndo = tab.undo.length > 0;
  render(verdict, [status, cause, problems, remedies, final, canUndo], () => [
    h("h2", {}, final ? TITLES[status] : "This plant may not work"),
    cause && h("p", {}, cause.replace(`${TITLES.impossible}. `, "")),
    h("ul", {}, problems.map(problem)),
    h(
      "div.remedies",
      {},
      !final && h("span.hint", {}, "Looking for the nearest plant that works…"),
      remedies.map(({ text, values }) =>
        h("button.primary", { onclick: () => set(values) }, capitalized(text)),
      ),
      canUndo && h("button", { onclick: undo }, "Undo the last change"),
    ),
  ]);
}

function problem({ line, key, message }) {
  const place = line && h("button", { onclick: () => goToLine(line) }, `Line ${line}`);
  return h("li", {}, place, key && h("b", {}, `${key}: `), message);
}

$("#pin").onclick = () => update({ pin: tab.pin === null ? tab.good : null });
