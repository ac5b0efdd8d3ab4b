// A list of headings, fields and figures. Each row lives on from one answer to the next, so that a
// slider can be dragged and a field typed in while the numbers change around it.

import { amount, CONTROLS, givenSwitch, showSwitch } from "./controls.js";
import { assign, capitalized, h, setText } from "./dom.js";
import { live, set } from "./live.js";
import { on } from "./tab.js";

let serial = 0;

export class Rows {
  constructor(element) {
    Object.assign(this, { element, rows: new Map() });
    on("begin", () => this.show([]));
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
    // A figure that is switched becomes another kind of row, and the focus goes with it.
    const lost = [...this.rows.values()].find((row) => row.hadFocus && !row.element.isConnected);
    if (lost)
      [...rows.values()]
        .find((row) => row.id === lost.id)
        ?.element.querySelector(".switch")
        ?.focus();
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
  const control = CONTROLS[item.control](() => item, row);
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
