// The unit or stream that is selected: what it is given, and what is found.

import { $, option, render } from "./dom.js";
import { inWords, Rows } from "./fields.js";
import { live } from "./live.js";
import { update } from "./tab.js";

const rows = new Rows($("#selection .fields"));
const picker = $("#parts");
picker.onchange = () => update({ selected: picker.value });

export function showSelection() {
  const { plant, form = [] } = live.view;
  const parts = plant?.parts ?? [];
  render(picker, parts, () => parts.map(({ id, title }) => option(id, title)));
  if (!plant) return rows.show([]);
  picker.value = plant.selected.id;
  const unlisted = new Map(form.map((field) => [field.id, field]));
  const take = (id) => {
    const field = unlisted.get(id);
    return unlisted.delete(id) && field;
  };
  const items = plant.selected.groups.flatMap(({ title, rows }) => [
    { id: title, heading: title || "Figures" },
    ...rows.map((row) => {
      const field = take(row.id);
      return field ? { ...field, label: row.label, removable: false } : { ...row, figure: true };
    }),
  ]);
  const others = plant.selected.given.map(take).filter(Boolean);
  const named = others.map((field) => ({ ...field, label: inWords(field.key.split(".").slice(-2).join(" ")) }));
  rows.show([...(others.length ? [{ id: "given", heading: "Its values" }] : []), ...named, ...items]);
}
