// The form: a field for each value of the case, and a way to add any other key.

import { api } from "./api.js";
import { $, h, option } from "./dom.js";
import { Rows, withHeadings } from "./fields.js";
import { live, set } from "./live.js";
import { ask } from "./messages.js";

const STUDIES = /^(optimize|sweep|fit)\./;
const rows = new Rows($("#values .fields"));

export function showValues() {
  const { form, problems } = live.view;
  $("#values").inert = !form; // the text cannot be read, so these are its former fields
  if (!form) return;
  const fields = [...form, ...problems.filter(isMissing).map(blankField)];
  fields.sort((a, b) => isLiquorData(a) - isLiquorData(b)); // long, and seldom changed
  rows.show(withHeadings(fields.filter((field) => !STUDIES.test(field.id))));
}

const isLiquorData = ({ id, group }) => id.startsWith("liquor.") && group.length > 1;
const isMissing = ({ id, message }) =>
  id.includes(".") && message.startsWith("This key is missing");

function blankField({ id, key }) {
  const group = key.split(".");
  return { id, key, label: group.pop(), group, text: "", words: [], control: "text" };
}

$("#add-key").onclick = async () => {
  const has = (key) => live.view.form.some((field) => field.id === key.toLowerCase());
  const keys = (await api("keys")).filter(({ key }) => !has(key));
  const search = h("input", { type: "search", placeholder: "fouling, price, condenser…" });
  const list = h("select", { size: 10, required: true, ariaLabel: "Keys" });
  const value = h("input", { required: true, list: "key-words", autocomplete: "off" });
  const [hint, words] = [h("p.hint"), h("datalist", { id: "key-words" })];
  list.onchange = () => {
    const chosen = keys.find(({ key }) => key === list.value);
    hint.textContent = chosen ? chosen.hint : "No key has these words.";
    value.value = chosen?.value ?? "";
    words.replaceChildren(...(chosen?.words ?? []).map((word) => option(word)));
  };
  search.oninput = () => {
    const wanted = search.value.toLowerCase().split(/[\s_.]+/);
    const holds = (text) => wanted.every((word) => text.toLowerCase().includes(word));
    const named = keys.filter(({ key }) => holds(key));
    const meant = keys.filter(({ key, hint }) => !holds(key) && holds(key + hint));
    list.replaceChildren(...[...named, ...meant].map(({ key }) => option(key)));
    list.selectedIndex = 0;
    list.onchange();
  };
  search.oninput();
  const content = [
    h("label", {}, "Search", search),
    list,
    hint,
    h("label", {}, "Value", value),
    words,
  ];
  if (await ask("Add a value", content, ["Add"])) set({ [list.value]: value.value.trim() });
};
