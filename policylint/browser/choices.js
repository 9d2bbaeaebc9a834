// The list of completions at the cursor.

import { ask, byId, coalesced, element } from "./common.js";

const CURSOR = "\0";

export function offerChoices(box) {
  const list = byId("choices");
  let shown = [];
  let start = 0;
  let chosen = 0;
  let isWanted = false;
  let isAsked = false;
  let shownFor = "";

  function hide() {
    list.hidden = true;
    box.area.removeAttribute("aria-activedescendant");
  }

  function close() {
    isWanted = isAsked = false;
    hide();
  }

  /** Unless it was asked for, nothing is chosen before a letter is typed, so Enter stays Enter. */
  const refresh = coalesced(async () => {
    const [text, at] = [box.text, box.cursor];
    const answer = await ask("complete", { text, at });
    if (!isWanted || answer.error || text !== box.text || at !== box.cursor) return;
    const typed = text.slice(answer.start, at).toLowerCase();
    const fitting = answer.choices.filter((choice) => choice.label.toLowerCase().includes(typed));
    const begins = (choice) => choice.label.toLowerCase().startsWith(typed);
    shown = [...fitting.filter(begins), ...(typed.length > 2 ? fitting.filter((c) => !begins(c)) : [])];
    const isDone = shown.some((choice) => choice.text.toLowerCase() === typed);
    if (!shown.length || (isDone && !isAsked)) return hide();
    [start, shownFor] = [answer.start, text];
    list.replaceChildren(
      ...shown.map((choice, n) =>
        element(
          "li",
          { id: `choice-${n}`, role: "option", onclick: () => accept(n) },
          element("code", {}, choice.label),
          element("span", {}, choice.meaning.replaceAll("`", "")),
        ),
      ),
    );
    list.hidden = false;
    const place = box.placeOf(start);
    const fitsBelow = place.bottom + list.offsetHeight < innerHeight;
    list.style.left = `${place.left - 10}px`;
    list.style.top = `${fitsBelow ? place.bottom + 2 : place.top - list.offsetHeight - 2}px`;
    choose(isAsked || (typed && begins(shown[0])) ? 0 : -1);
  });

  /** The list may be a letter or two behind a quick typist. */
  function stillFits() {
    const typed = box.text.slice(start, box.cursor).toLowerCase();
    const isDone = shown.some((choice) => choice.text.toLowerCase() === typed);
    return shownFor === box.text || (!isDone && shown[chosen].label.toLowerCase().startsWith(typed));
  }

  function choose(position) {
    chosen = position;
    [...list.children].forEach((item, n) => item.setAttribute("aria-selected", n === chosen));
    list.children[Math.max(chosen, 0)].scrollIntoView({ block: "nearest" });
    box.area.setAttribute("aria-activedescendant", chosen < 0 ? "" : `choice-${chosen}`);
  }

  function accept(position) {
    const [before, after = ""] = shown[position].text.split(CURSOR);
    box.edit([[start, box.cursor, before + after]]);
    box.select(start + before.length);
    close();
    if (/[ (]$/.test(before)) open();
  }

  function open() {
    isWanted = true;
    refresh();
  }

  box.area.addEventListener("input", (event) => {
    const typed = box.text.slice(Math.max(box.cursor - 2, 0), box.cursor);
    const isTyping = event.inputType === "insertText" && event.data?.length === 1 && /([\w$/(]|\S )$/.test(typed);
    if (isTyping || (isWanted && event.inputType === "deleteContentBackward")) open();
    else close();
  });
  box.area.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.ctrlKey && event.key === " ") {
      isAsked = true;
      open();
    } else if (!list.hidden && step) {
      choose(chosen < 0 && step < 0 ? shown.length - 1 : (chosen + step + shown.length) % shown.length);
    } else if (!list.hidden && chosen >= 0 && stillFits() && ["Enter", "Tab"].includes(event.key)) {
      accept(chosen);
    } else {
      if (event.key.length > 1 && !["Backspace", "Shift", "Control"].includes(event.key)) close();
      return;
    }
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault());
  for (const name of ["blur", "mousedown", "wheel"]) box.area.addEventListener(name, close);
}
