// Making elements. Text always goes in as text, never as markup.

export const $ = (selector) => document.querySelector(selector);

/** `h("button.primary", {onclick}, "Save")`. Names with a hyphen, and `list`, are attributes. */
export function h(name, properties = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-") || key === "list") element.setAttribute(key, value);
    else element[key] = value;
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const option = (value, text = value) => h("option", { value }, text);
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Set only the properties that differ, since each may cost the browser a repaint. */
export function assign(element, properties) {
  for (const [name, value] of Object.entries(properties))
    if (String(element[name]) !== String(value)) element[name] = value;
}

const shown = new WeakMap();

/** Fill an element anew only if its data have changed, and keep the focus where it was. */
export function render(element, data, make) {
  const signature = JSON.stringify(data);
  if (shown.get(element) === signature) return;
  shown.set(element, signature);
  const controls = () => [...element.querySelectorAll("button, input, select, a")];
  const nameOf = (control) => control.ariaLabel ?? control.name;
  const focused = controls().indexOf(document.activeElement);
  const name = focused >= 0 && nameOf(document.activeElement);
  element.replaceChildren(...make().flat().filter(Boolean));
  if (focused < 0) return;
  (controls().find((control) => name && nameOf(control) === name) ?? controls()[focused])?.focus();
}

/** Tabs that follow the arrow keys. Returns a function that chooses one. */
export function tabs(list, onChoice) {
  const buttons = [...list.children];
  const choose = (value) => {
    for (const button of buttons) {
      button.ariaSelected = button.value === value;
      button.tabIndex = button.value === value ? 0 : -1;
    }
    onChoice(value);
  };
  buttons.forEach((button, at) => {
    button.onclick = () => choose(button.value);
    button.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && buttons.at((at + step) % buttons.length);
      if (next) (next.focus(), next.click());
    };
  });
  return choose;
}
