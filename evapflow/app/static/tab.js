// This tab's case. Its text is the one source of truth, and undo is a stack of texts.

const MOST_UNDONE = 200;

export const tab = {};
export const events = new EventTarget();
export const on = (name, listener) => events.addEventListener(name, listener);
export const emit = (name) => events.dispatchEvent(new Event(name));

let gesture = null;

/** `saved` is the text of the file, `first` that as opened, and `good` the last that solved. */
export function begin(state) {
  for (const key of Object.keys(tab)) delete tab[key];
  const blank = { id: crypto.randomUUID(), version: null, saved: null, good: null, pin: null };
  const choices = { units: "case", selected: "plant", screen: "plant", pane: "values" };
  const studies = { jobs: {}, data: [], uploads: state.data ?? [], results: [] };
  const history = { first: state.text, former: {}, undo: [], redo: [] };
  Object.assign(tab, blank, choices, studies, history, state);
  gesture = null;
  emit("begin");
  emit("change");
}

/** An example that is only looked at is not work to keep. */
export const hasEdits = () => tab.text !== (tab.saved ?? (tab.isExample ? tab.first : null));

/** What the server needs to know of the case. */
export const source = () => ({ path: tab.path, text: tab.text, good: tab.good, units: tab.units });

export function update(changes) {
  Object.assign(tab, changes);
  emit("change");
}

/** Changes that are part of one gesture, such as a drag, are undone together. */
export function write(text, partOf = null) {
  if (text === tab.text) return;
  const undo = partOf && partOf === gesture ? tab.undo : [...tab.undo, tab.text];
  gesture = partOf;
  update({ text, undo: undo.slice(-MOST_UNDONE), redo: [] });
}

function step(from, to) {
  if (!tab[from].length) return;
  gesture = null;
  update({ text: tab[from].at(-1), [from]: tab[from].slice(0, -1), [to]: [...tab[to], tab.text] });
}

export const undo = () => step("undo", "redo");
export const redo = () => step("redo", "undo");
