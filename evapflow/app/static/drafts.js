// Keeping a tab's work: in the browser for a reload, and on the server for a restart.

import { api } from "./api.js";
import { notify } from "./messages.js";
import { begin, hasEdits, on, tab } from "./tab.js";

const REST = 250; // ms without a change, so that writing to disk does not slow a slider
const MOST_KEPT = 500_000; // characters of history
const START = location.pathname; // another start of the app may have the same port
let timer, release, lastSent, hasWarned;
let sending = Promise.resolve();

/** A draft belongs to the tab that holds its lock. On a reload, the old page is soon gone. */
function claim(id) {
  release?.();
  return new Promise((resolve) => {
    const hold = () => new Promise((done) => ((release = done), resolve(true)));
    navigator.locks
      .request(START + id, { signal: AbortSignal.timeout(500) }, hold)
      .catch(() => resolve(false));
  });
}

/** Open a state. One that another tab has open goes on as a copy. */
export async function adopt(state) {
  await flush();
  let id = state.id ?? crypto.randomUUID();
  if (!(await claim(id))) await claim((id = crypto.randomUUID()));
  begin({ ...state, id, jobs: id === state.id ? (state.jobs ?? {}) : {} });
}

export async function unclaimed(drafts) {
  const { held } = await navigator.locks.query();
  return drafts.filter((draft) => !held.some((lock) => lock.name === START + draft.id));
}

export const stored = () => JSON.parse(sessionStorage.getItem(START));
export const discard = (id) => api("draft", { id, draft: null });

function trimmed(most) {
  const steps = Math.floor(most / 2 / (tab.text.length + 1));
  const last = (texts) => (steps ? texts.slice(-steps) : []);
  return { ...tab, undo: last(tab.undo), redo: last(tab.redo) };
}

function send(most, options) {
  const request = { id: tab.id, draft: hasEdits() ? { ...trimmed(most), jobs: {} } : null };
  const signature = JSON.stringify(request);
  if (signature === lastSent) return;
  return api("draft", request, options).then(
    () => (lastSent = signature),
    (error) => {
      if (!hasWarned && error.status) notify(`Unsaved edits cannot be kept. ${error.message}`);
      hasWarned = true;
    },
  );
}

export function flush() {
  timer = clearTimeout(timer);
  return (sending = sending.then(() => tab.id && send(MOST_KEPT)));
}

function store() {
  try {
    sessionStorage.setItem(START, JSON.stringify(trimmed(MOST_KEPT)));
  } catch {
    sessionStorage.removeItem(START); // it is full, and the server's draft must serve
  }
}

on("change", () => {
  clearTimeout(timer);
  timer = setTimeout(() => (store(), flush()), REST);
});
addEventListener("pagehide", () => {
  if (!tab.id) return;
  store();
  if (timer) send(20_000, { keepalive: true }); // such a request must be small
});
