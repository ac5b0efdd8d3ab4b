// Notices and dialogs.

import { $, h } from "./dom.js";

const BRIEFLY = 4000; // ms
let timer;

/** A notice stays until it is closed, unless it is `brief`. `actions` are functions by name. */
export function notify(text, { brief = false, actions = {} } = {}) {
  const notice = $("#notice");
  const buttons = Object.entries(brief ? {} : { ...actions, Close: () => {} }).map(([name, act]) =>
    h("button", { onclick: () => (dismiss(), act()) }, name),
  );
  notice.replaceChildren(h("span", {}, text), ...buttons);
  notice.hidden = false;
  clearTimeout(timer);
  if (brief) timer = setTimeout(dismiss, BRIEFLY);
}

export function dismiss() {
  $("#notice").hidden = true;
}

/** Resolves to the answer that was chosen, or to "" for none. Enter chooses the first. */
export function ask(title, content, answers) {
  const buttons = answers.map((value, at) => h(at ? "button" : "button.primary", { value }, value));
  const cancel = h("button", { type: "button", onclick: () => dialog.close() }, "Cancel");
  const form = h("form", {}, h("h2", {}, title), content, h("div.bar", {}, buttons, cancel));
  const dialog = h("dialog", { ariaLabel: title }, form);
  form.onsubmit = (event) => {
    event.preventDefault();
    dialog.close(event.submitter.value);
  };
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => (dialog.remove(), resolve(dialog.returnValue));
  });
}
