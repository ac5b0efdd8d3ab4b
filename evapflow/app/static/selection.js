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
  const given = [];
  const found = plant.selected.groups.flatMap(({ title, rows }) => {
    const left = rows.filter((row) => {
      const field = unlisted.get(row.id)?.found ? null : take(row.id);
      if (field)
        given.push({
          ...field,
          label: row.label + (row.is_shared ? " (shared)" : ""),
          removable: field.group[0] === "given",
        });
      return !field;
    });
    const heading = left.length ? [{ id: title, heading: title || "Figures" }] : [];
    return [...heading, ...left.map((row) => ({ ...row, figure: true }))];
  });
  for (const field of plant.selected.given.map(take))
    if (field && !field.found)
      given.push({ ...field, label: inWords(field.key.split(".").slice(-2).join(" ")) });
  rows.show([...(given.length ? [{ id: "given", heading: "Given" }] : []), ...given, ...found]);
}
