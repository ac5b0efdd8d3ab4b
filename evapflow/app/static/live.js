// Keeping the view up with the text. One edit and one view are under way at most, so answers come
// in order, and a slider that outruns the server skips the values between.

import { api } from "./api.js";
import { $, assign } from "./dom.js";
import { dismiss, notify } from "./messages.js";
import { emit, on, source, tab, write } from "./tab.js";

const REST = 300; // ms without a change, before remedies are sought

/** `view` is the latest answer, and `text` what it answers. */
export const live = { view: null, text: null, diagram: "" };

const waiting = [];
let editing = null;
let isViewing = false;
let answered, resting, slow;

export const viewing = () => {
  const { former, pin, selected } = tab;
  return { ...source(), former, pin, selected };
};
const question = () => JSON.stringify([tab.id, { ...viewing(), good: null, former: null }]);

/** Whether the view answers the text as it stands, with no edit still to come. */
export const isCurrent = () => !editing && live.text === tab.text;

function showBusy() {
  const isSettled = !editing && !isViewing && live.view?.final !== false;
  assign($("#work"), { ariaBusy: !isSettled });
  clearTimeout(slow);
  if (isSettled) $("#solving").classList.remove("slow");
  else slow = setTimeout(() => $("#solving").classList.add("slow"), REST);
}

/** Change the case. A later edit of one gesture takes the place of an earlier one that waits. */
export function edit(change, gesture = null) {
  if (gesture && waiting.at(-1)?.gesture === gesture) waiting.pop();
  waiting.push({ change, gesture });
  editing ??= applyEdits().finally(() => {
    editing = null;
    if (!isViewing && live.view) emit("view"); // a field whose edit was refused goes back
    showBusy();
  });
  showBusy();
}

export const set = (values, gesture) => edit({ kind: "set", values }, gesture);
export const editsDone = () => editing ?? Promise.resolve();

async function applyEdits() {
  while (waiting.length) {
    const { change, gesture } = waiting.shift();
    const { id, text } = tab;
    try {
      const edited = await api("edit", { ...source(), edit: change });
      if (tab.id === id && tab.text === text) write(edited, gesture);
      dismiss();
    } catch (error) {
      notify(error.message);
    }
  }
}

async function refresh() {
  if (isViewing || answered === question()) return;
  isViewing = true;
  showBusy();
  try {
    while (answered !== question()) await fetchView();
  } catch (error) {
    showFault(error);
  }
  isViewing = false;
  showBusy();
}

async function fetchView() {
  const [{ id, text }, asked] = [tab, question()];
  clearTimeout(resting);
  answered = asked;
  const view = await api("view", { ...viewing(), diagram: live.diagram });
  if (tab.id !== id) return;
  if (view.status === "solved") tab.good = text;
  for (const field of view.form ?? []) if (field.slider) tab.former[field.id] = field.text;
  Object.assign(live, { view, text });
  emit("view");
  if (!view.final) resting = setTimeout(rebuild, REST);
}

/** What is on the page no longer answers the text, so it must not pass for solved. */
function showFault(error) {
  const fault = { status: "error", cause: error.message, problems: [], remedies: [], final: true };
  Object.assign(live, { view: { ...live.view, ...fault }, text: tab.text });
  emit("view");
}

/** Solve as `evapflow run` does. The server keeps that answer for the view that follows. */
export async function rebuild() {
  try {
    await api("view", { ...viewing(), diagram: live.diagram, afresh: true });
  } catch (error) {
    return (showFault(error), showBusy());
  }
  answered = null;
  await refresh();
}

on("begin", () => Object.assign(live, { view: null, text: null, diagram: "" }));
on("change", refresh);
