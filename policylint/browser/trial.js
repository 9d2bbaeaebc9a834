// The form of "Try it".

import { byId, element } from "./common.js";

const FIELDS = ["unit", "day", "hour", "market", "more"];

/** Leaves a list alone if it has these options already. */
export function setOptions(select, values, label = (value) => value) {
  if (JSON.stringify([...select.options].map((option) => option.value)) === JSON.stringify(values)) return;
  const chosen = select.value;
  select.replaceChildren(...values.map((value) => new Option(label(value), value, false, value === chosen)));
}

export class TrialForm {
  /** The case, or null until the server has suggested one. */
  trial = null;
  #form = byId("trial");
  #entries = "";

  constructor(changed) {
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", ({ target }) => {
      if (FIELDS.includes(target.name)) {
        this.trial = { ...this.trial, [target.name]: target.value };
      } else if (target.dataset.key) {
        this.trial = { ...this.trial, values: { ...this.trial.values, [target.dataset.key]: target.value } };
      } else {
        return;
      }
      changed();
    });
  }

  /** A box that has its value already is not touched, so the cursor stays in it. */
  show({ trial, units, markets, titles, entries }) {
    const fields = this.#form.elements;
    this.trial = trial;
    this.#form.hidden = false;
    setOptions(fields.unit, units);
    setOptions(fields.market, markets, (market) => market.replace("_", "-"));
    setOptions(byId("from"), ["", ...titles], (title) => title || "An example…");
    if (this.#entries !== JSON.stringify(entries)) {
      this.#entries = JSON.stringify(entries);
      byId("entries").replaceChildren(...entries.map(([key, unit]) => entry(key, unit)));
    }
    const boxes = [...byId("entries").querySelectorAll("input")];
    const values = [
      ...FIELDS.map((name) => [fields[name], trial[name]]),
      ...boxes.map((box) => [box, trial.values[box.dataset.key] ?? ""]),
    ];
    for (const [box, value] of values) if (box.value !== value) box.value = value;
    if (trial.more) this.#form.querySelector("details").open = true;
  }
}

function entry(key, unit) {
  const box = element("input", { placeholder: "missing", autocomplete: "off", spellcheck: false });
  box.dataset.key = key;
  return element("label", {}, unit ? `${key}, ${unit}` : key, box);
}
