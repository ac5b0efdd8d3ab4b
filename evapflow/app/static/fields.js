// A list of headings, fields and figures. Each row lives on from one answer to the next, so that a
// slider can be dragged and a field typed in while the numbers change around it.

import { assign, capitalized, h, option, setText } from "./dom.js";
import { edit, isCurrent, live, set } from "./live.js";

const A_NUMBER = /^[-+]?[\d.,]+(e[-+]?\d+)?$/i;
let serial = 0;

export class Rows {
  constructor(element) {
    Object.assign(this, { element, rows: new Map() });
  }

  /** Each item is a field of the form, a `heading`, or a `figure` that the case does not give. */
  show(items) {
    const rows = new Map();
    for (const item of items) {
      const make = item.heading ? heading : item.figure ? figure : field;
      let id = [make.name, item.id, item.control, item.removable].join();
      while (rows.has(id)) id += "+";
      rows.set(id, this.rows.get(id) ?? make(item));
      rows.get(id).update(item);
    }
    for (const [id, row] of this.rows) if (!rows.has(id)) row.element.remove();
    let next = this.element.firstChild;
    for (const { element } of rows.values()) {
      if (element === next) next = next.nextSibling;
      else this.element.insertBefore(element, next);
    }
    const lost = [...this.rows.values()].find((row) => row.hadFocus && !row.element.isConnected);
    if (lost) [...rows.values()].find((row) => row.id === lost.id)?.element.querySelector(".switch")?.focus();
    this.rows = rows;
  }
}

/** Fields under a heading for each section, which can be removed whole. */
export function withHeadings(fields, title = (group) => group.map(inWords).join(" › ")) {
  const groups = Map.groupBy(fields, (field) => field.group.join("."));
  return [...groups].flatMap(([id, own]) => {
    const { group } = own[0];
    const removable = group.length > 1 && !/^\d+$/.test(group.at(-1));
    return [{ id, heading: title(group) || "Case", removable }, ...own];
  });
}

export const inWords = (name) => capitalized(name.replaceAll("_", " "));

function removeButton(key) {
  const name = `Remove ${key}`;
  const onclick = () => set({ [key]: null });
  return h("button.quiet.remove", { ariaLabel: name, title: name, onclick }, "×");
}

function heading(item) {
  const title = h("span");
  const element = h("h3", {}, title, item.removable && removeButton(item.id));
  return { element, update: (item) => setText(title, item.heading) };
}

function amount() {
  const [text, change] = [h("span"), h("small")];
  const update = (figure) => {
    setText(text, figure?.number ? `${figure.number} ${figure.unit}` : "–");
    setText(change, figure?.change || "");
  };
  return { element: h("output.value", { ariaLive: "off" }, text, change), update };
}

function givenSwitch(name, row, onclick) {
  const button = h("button.switch", { role: "switch", ariaLabel: `${name} is given` });
  button.onclick = () => ((row.hadFocus = true), onclick());
  button.onblur = () => setTimeout(() => (row.hadFocus = false));
  return button;
}

function showSwitch(button, isGiven, otherwise = "Found") {
  const title = isGiven ? "Let the plant find this value" : "Give this value";
  assign(button, { title, ariaChecked: isGiven });
  setText(button, isGiven ? "Given" : otherwise);
}

function figure(item) {
  const row = { id: item.id };
  const [label, value] = [h("span"), amount()];
  const give = item.key && givenSwitch(item.name, row, () => set({ [item.key]: item.text }));
  row.element = h("div.field", { "data-name": item.name }, label, value.element, give);
  row.update = (latest) => {
    item = latest;
    setText(label, item.label);
    value.update(item);
    if (give) showSwitch(give, false, item.is_assumed ? "Assumed" : "Found");
  };
  return row;
}

function field(item) {
  const row = { id: item.id };
  const control = (CONTROLS[item.control] ?? text)(() => item, row);
  const [input, id] = [control.input, `field-${++serial}`];
  const [label, fault] = [h("label", { htmlFor: id }), h("p.fault", { id: `${id}-fault` })];
  Object.assign(input, { id, ariaLabel: item.key }).classList.add("value");
  input.setAttribute("aria-describedby", fault.id);
  const remove = item.removable && removeButton(item.key);
  const parts = [label, input, control.beside ?? [], remove, control.below, fault];
  row.element = h("div.field", { "data-key": item.key }, ...parts);
  row.update = (latest) => {
    item = latest;
    const own = live.view.problems.filter((problem) => problem.id === item.id);
    setText(label, item.label);
    setText(fault, own.map((problem) => problem.message).join(" "));
    assign(label, { title: [item.key, item.hint].filter(Boolean).join(": ") });
    assign(input, { ariaInvalid: own.length > 0 });
    control.update(item);
  };
  return row;
}

function text(current) {
  const input = h("input.long", { spellcheck: false, autocomplete: "off" });
  const words = h("datalist", { id: `words-${++serial}` }, current().words.map((w) => option(w)));
  if (current().words.length) input.setAttribute("list", words.id);
  input.oninput = () => (input.dataset.typing = "yes");
  input.onblur = () => delete input.dataset.typing;
  input.onchange = () => {
    const { key, unit } = current();
    const typed = input.value.trim();
    delete input.dataset.typing;
    set({ [key]: unit && A_NUMBER.test(typed) ? `${typed} ${unit}` : typed || null });
  };
  const update = (item) => {
    if (isCurrent() && !input.dataset.typing) assign(input, { value: item.text });
    assign(input, { title: item.text.length > 20 ? item.text : "" });
  };
  return { input, beside: [words], update };
}

function quantity(current, row) {
  const typed = text(current);
  const [found, slider] = [amount(), sliderOf(current, typed.input)];
  const toggle = givenSwitch(current().key, row, () => {
    const { key, found, amount, open } = current();
    if (found && !amount?.text) return (typed.input.hidden = false), typed.input.select();
    set({ [key]: found ? amount.text : open });
  });
  const update = (item) => {
    typed.update(item);
    found.update(item.amount);
    slider.update(item);
    showSwitch(toggle, !item.found);
    assign(typed.input, { hidden: item.found && Boolean(item.amount?.text) });
    typed.input.classList.toggle("long", !item.switch);
    assign(found.element, { hidden: !typed.input.hidden });
    assign(toggle, { hidden: !item.switch });
  };
  const beside = [...typed.beside, found.element, toggle];
  return { input: typed.input, beside, below: slider.element, update };
}

/** Its range stays while it is used, and centers on the value again once that reaches an end. */
function sliderOf(current, input) {
  const element = h("input", { type: "range", ariaLabel: `${current().key} slider` });
  let gesture, unit, isHeld;
  element.onpointerdown = () => ((gesture = {}), (isHeld = true));
  element.onpointerup = element.onpointercancel = () => (isHeld = false);
  element.onfocus = () => (gesture = isHeld ? gesture : {});
  element.oninput = () => {
    const hasComma = /^[-+]?\d+,(\d\d?|\d{4,})\b/.test(current().text);
    const digits = hasComma ? element.value.replace(".", ",") : element.value;
    element.ariaValueText = input.value = `${digits} ${unit}`.trim();
    set({ [current().key]: input.value }, (gesture ??= {}));
  };
  const update = (item) => {
    if (isHeld || (unit !== undefined && !isCurrent())) return;
    assign(element, { hidden: !item.slider });
    if (!item.slider) return;
    const { number, low, high, step } = item.slider;
    const isInside = unit === item.unit && +element.min < number && number < +element.max;
    if (!isInside) Object.assign(element, { min: low, max: high, step });
    assign(element, { value: number, ariaValueText: item.text });
    unit = item.unit;
  };
  return { element, update };
}

function choice(current) {
  const input = h("select.long", { onchange: () => set({ [current().key]: input.value }) });
  const update = ({ text, words }) => {
    if (!isCurrent() && input.length) return;
    const known = [...new Set([...words, text])];
    if (known.join() !== [...input.options].map((one) => one.value).join())
      input.replaceChildren(...known.map((word) => option(word)));
    assign(input, { value: text });
  };
  return { input, update };
}

function flag(current) {
  const onchange = () => set({ [current().key]: input.checked });
  const input = h("input", { type: "checkbox", onchange });
  return { input, update: (item) => isCurrent() && (input.checked = item.on) };
}

function count(current) {
  const control = text(current);
  Object.assign(control.input, { type: "number", min: current().least, max: current().most });
  if (current().id === "train.effects") {
    const { input } = control;
    const plainly = input.onchange;
    input.onchange = () => {
      if (!live.view.structure) return plainly(); // else the lists by effect follow
      delete input.dataset.typing;
      edit({ kind: "effects", effect: parseInt(input.value) || +current().text });
    };
  }
  return control;
}

const CONTROLS = { quantity, choice, flag, count };
