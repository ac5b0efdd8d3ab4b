// The controls of a field, by the kind of its value. `current` gives the field as it is now.

import { assign, h, option, setText } from "./dom.js";
import { edit, isCurrent, live, set } from "./live.js";

const A_NUMBER = /^[-+]?[\d.,]+(e[-+]?\d+)?$/i;
let serial = 0;

/** A bare number keeps its field's unit. */
export const withUnit = (text, unit) =>
  unit && A_NUMBER.test(text.trim()) ? `${text.trim()} ${unit}` : text.trim();

export function amount() {
  const [text, change] = [h("span"), h("small")];
  const update = (figure) => {
    setText(text, figure?.number ? `${figure.number} ${figure.unit}` : "–");
    setText(change, figure?.change || "");
  };
  return { element: h("output.value", { ariaLive: "off" }, text, change), update };
}

export function givenSwitch(name, row, onclick) {
  const button = h("button.switch", { role: "switch", ariaLabel: `${name} is given` });
  button.onclick = () => ((row.hadFocus = true), onclick());
  button.onblur = () => setTimeout(() => (row.hadFocus = false));
  return button;
}

export function showSwitch(button, isGiven, otherwise = "Found") {
  const title = isGiven ? "Let the plant find this value" : "Give this value";
  assign(button, { title, ariaChecked: isGiven });
  setText(button, isGiven ? "Given" : otherwise);
}

/** A study writes more digits than a field can hold. The case keeps them all. */
const shortened = ({ text, slider }) =>
  slider ? text.replace(/^-?\d+\.\d{4,}(?= |$)/, (n) => +(+n).toPrecision(6)) : text;

function text(current) {
  const input = h("input.long", { spellcheck: false, autocomplete: "off" });
  const words = h(
    "datalist",
    { id: `words-${++serial}` },
    current().words.map((w) => option(w)),
  );
  if (current().words.length) input.setAttribute("list", words.id);
  input.oninput = () => (input.dataset.typing = "yes");
  input.onblur = () => delete input.dataset.typing;
  input.onchange = () => {
    const { key, unit } = current();
    delete input.dataset.typing;
    set({ [key]: withUnit(input.value, unit) || null });
  };
  const update = (item) => {
    if (isCurrent() && !input.dataset.typing) assign(input, { value: shortened(item) });
    assign(input, { title: item.text.length > 12 ? item.text : "" });
  };
  return { input, beside: [words], update };
}

function quantity(current, row) {
  const typed = text(current);
  const [found, slider] = [amount(), sliderOf(current, typed.input)];
  const toggle = givenSwitch(current().key, row, () => {
    const { key, found, amount, open } = current();
    if (found && !amount?.text) return ((typed.input.hidden = false), typed.input.select());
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
  let gesture, unit, isHeld, isKnown; // until the plant is built, the range is a guess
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
    assign(element, { hidden: !item.slider && document.activeElement !== element });
    if (!item.slider) return;
    const { number, low, high, step } = item.slider;
    const isSame = unit === item.unit && (isKnown || !item.switch);
    const isInside = isSame && +element.min < number && number < +element.max;
    if (!isInside) Object.assign(element, { min: low, max: high, step });
    assign(element, { value: number, ariaValueText: item.text });
    [unit, isKnown] = [item.unit, item.switch || (isKnown && isInside)];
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

export const CONTROLS = { text, quantity, choice, flag, count };
