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
const SWAPS = {
  1: "Now choose a value to find, here or by its Given button",
  "-1": "Now choose a value to give, here or by its Found button",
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

function showVerdict({ status, cause, problems, remedies, final, count }) {
  const verdict = $("#verdict");
  verdict.hidden = status === "solved";
  const canUndo = tab.undo.length > 0;
  const extra = status === "invalid" && count ? count.given - count.needed : 0;
  const title = extra ? SWAPS[Math.sign(extra)] : final ? TITLES[status] : "This plant may not work";
  const offered = extra ? switches(extra < 0) : remedies;
  render(verdict, [title, cause, problems, offered, canUndo], () => [
    h("h2", {}, title),
    cause && h("p", {}, cause.replace(`${TITLES.impossible}. `, "")),
    h("ul", {}, problems.map(extra ? ({ message }) => h("li", {}, message) : problem)),
    h(
      "div.remedies",
      {},
      !final && h("span.hint", {}, "Looking for the nearest plant that works…"),
      offered.map(({ text, values }) =>
        h("button.primary", { onclick: () => set(values) }, capitalized(text)),
      ),
      canUndo && h("button", { onclick: undo }, "Undo the last change"),
    ),
  ]);
}

/** A remedy for each field that the faults name, which switches it between given and found. */
function switches(isGiving) {
  const { form, problems } = live.view;
  const named = problems.flatMap(({ message }) => message.split(/[,.]? |\.$/));
  const can = (field) => (isGiving ? field.amount?.text : !field.found);
  return form
    .filter((field) => field.switch && can(field) && named.includes(field.key))
    .map(({ key, amount, open }) => ({
      text: isGiving ? `Give ${key}` : `Find ${key}`,
      values: { [key]: isGiving ? amount.text : open },
    }));
}

function problem({ line, key, message }) {
  const place = line && h("button", { onclick: () => goToLine(line) }, `Line ${line}`);
  return h("li", {}, place, key && h("b", {}, `${key}: `), message);
}

$("#pin").onclick = () => update({ pin: tab.pin === null ? tab.good : null });
