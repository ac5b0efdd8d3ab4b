// Controls for a train's structure.

import { $, capitalized, h, option, render } from "./dom.js";
import { edit, isCurrent, live, set } from "./live.js";

const BY_EFFECT = {
  bleed: "Vapor bleed",
  preheater: "Feed preheater",
  feed_flash: "Feed flash",
  product_flash: "Product flash",
};
const MACHINES = {
  none: "None",
  thermocompressor: "Steam jet (TVR)",
  compressor: "Compressor (MVR)",
};
const NO_TRAIN =
  "These controls are for a multiple-effect train, in a case that has no fault in its keys. " +
  "Any other plant is changed in the case text.";
const SMALL_SPAN =
  "A compressor suits a small fall in temperature. For a usual lift of 5 to 10 K, keep one or " +
  "two effects, and bring the steam and the last effect closer together.";
let edits = 0; // a refused edit must put its control back, although nothing has changed

export function showStructure() {
  const train = live.view.structure;
  if (!isCurrent() && $("#structure").firstChild) return;
  render($("#structure"), [train, edits], () =>
    train ? controls(train) : [hint(NO_TRAIN)],
  );
}

$("#structure").addEventListener("change", () => edits++);

const hint = (text) => h("p.hint", {}, text);
const row = (name, control) => h("div.row", {}, h("span", {}, name), control);

function controls(train) {
  const order = h("input", { ariaLabel: "Order of the effects", value: train.order });
  order.onchange = () =>
    set({ "train.liquor_path": `[${order.value.trim().replace(/^\[(.*)\]$/, "$1")}]` });
  const paths = Object.fromEntries(train.paths.map((path) => [path, capitalized(path)]));
  const choosePath = (path) => set({ "train.liquor_path": path || train.order });
  const flash = checkbox("Condensate flash", train.condensate_flash, (on) =>
    set({ "train.condensate_flash": on || null }),
  );
  const recompress = (machine) => edit({ kind: "recompression", machine });
  return [
    h("h3", {}, "Effects"),
    row("Number of effects", stepper(train.effects)),
    hint("Lists such as U are interpolated to a new number. Undo brings back your own values."),
    row(
      "Feed order",
      select("Feed order", { ...paths, "": "As listed below" }, train.path, choosePath),
    ),
    row("Order of the effects", order),
    h("h3", {}, "At each effect"),
    table(train),
    train.has_consumers && hint("The consumers under Values draw vapor besides these bleeds."),
    h("h3", {}, "Heat recovery"),
    h("label.check", {}, flash, "Flash each condensate into the next chest"),
    row("Vapor recompression", select("Vapor recompression", MACHINES, train.machine, recompress)),
    train.machine === "compressor" && hint(SMALL_SPAN),
    hint("What you add starts from a first guess. Set it under Values, or click it in the diagram."),
  ];
}

function stepper(count) {
  const input = h("input", { ariaLabel: "Number of effects", inputMode: "numeric", value: count });
  const resize = (effect) => edit({ kind: "effects", effect: (input.value = Math.max(1, effect)) });
  input.onchange = () => resize(parseInt(input.value) || count);
  const button = (ariaLabel, step, sign) =>
    h("button", { ariaLabel, onclick: () => resize(+input.value + step) }, sign);
  return h(
    "div.stepper",
    {},
    button("Remove an effect", -1, "−"),
    input,
    button("Add an effect", 1, "+"),
  );
}

function table(train) {
  const columns = Object.entries(BY_EFFECT);
  const head = h(
    "tr",
    {},
    ["Effect", ...Object.values(BY_EFFECT)].map((name) => h("th", {}, name)),
  );
  const lines = Array.from({ length: train.effects }, (_, at) => {
    const effect = at + 1;
    const boxes = columns.map(([kind, name]) =>
      checkbox(`${name} at effect ${effect}`, train[kind].includes(effect), (on) =>
        edit({ kind, effect, on }),
      ),
    );
    return h(
      "tr",
      {},
      [effect, ...boxes].map((cell) => h("td", {}, cell)),
    );
  });
  return h("table", {}, h("thead", {}, head), h("tbody", {}, lines));
}

function checkbox(ariaLabel, checked, change) {
  return h("input", {
    type: "checkbox",
    ariaLabel,
    checked,
    onchange: (e) => change(e.target.checked),
  });
}

function select(ariaLabel, choices, value, change) {
  const options = Object.entries(choices).map((choice) => option(...choice));
  return Object.assign(
    h("select", { ariaLabel, onchange: (e) => change(e.target.value) }, options),
    { value },
  );
}
