// The policy's text: a plain text box, so that undo, search and screen readers work as usual,
// over a colored copy of itself.

import { colored } from "./color.js";
import { byId, element } from "./common.js";

/** How many items two sequences share at their start, and then at their end. */
function shared(old, now) {
  const most = Math.min(old.length, now.length);
  let head = 0;
  let tail = 0;
  while (head < most && old[head] === now[head]) head++;
  while (tail < most - head && old[old.length - 1 - tail] === now[now.length - 1 - tail]) tail++;
  return [head, tail];
}

/** Sends "change" when the text changes, and "move" when the cursor does. */
export class TextBox extends EventTarget {
  area = byId("text");
  marks = [];
  #hints = [];
  #lines = byId("lines");
  #drawn = [];
  #before = "";

  constructor() {
    super();
    this.area.addEventListener("input", () => this.#changed());
    this.area.addEventListener("beforeinput", (event) => this.#indent(event));
    document.addEventListener("selectionchange", () => this.#moved());
  }

  get text() {
    return this.area.value;
  }

  get cursor() {
    return this.area.selectionStart;
  }

  load(text) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.#changed();
  }

  mark(marks) {
    this.marks = marks;
    this.#draw();
  }

  hint(hints) {
    this.#hints = hints.map(([at, words, isWrong]) => ({ start: at, end: at, words, isWrong }));
    this.#draw();
  }

  /** Edits are `[start, end, text]`. Together they are one step for Undo. */
  edit(edits) {
    if (!edits.length) return;
    const sorted = edits.toSorted((a, b) => a[0] - b[0]);
    const joined = sorted.map(([start, , text], n) => (n ? this.text.slice(sorted[n - 1][1], start) : "") + text);
    const [start, end, text] = [sorted[0][0], sorted.at(-1)[1], joined.join("")];
    const top = byId("scroller").scrollTop;
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, end);
    // "insertText" takes a step for each line, which is slow for many.
    const asHtml = element("div", {}, text).innerHTML.replaceAll("&nbsp;", "\u00a0");
    const [command, value] = text.split("\n").length > 20 ? ["insertHTML", asHtml] : ["insertText", text];
    const wanted = this.text.slice(0, start) + text + this.text.slice(end);
    if (text || start < end) document.execCommand(text ? command : "delete", false, value);
    if (this.text !== wanted) {
      this.area.value = wanted;
      this.area.setSelectionRange(start + text.length, start + text.length);
      this.#changed();
    }
    byId("scroller").scrollTop = top;
  }

  select(start, end = start) {
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, end);
    const [line, view] = [this.#lineAt(start), byId("scroller")].map((e) => e.getBoundingClientRect());
    if (line.top < view.top || line.bottom > view.bottom - 40) {
      this.#lineAt(start).scrollIntoView({ block: "center" });
    }
    this.#moved();
  }

  goToLine(number) {
    const lines = this.text.split("\n").slice(0, number);
    const end = lines.join("\n").length;
    this.select(end - lines.at(-1).trimStart().length);
  }

  /** Where an offset is on the screen. */
  placeOf(at) {
    const line = this.#lineAt(at);
    let column = at - this.#lineStart(at);
    for (const span of line.children) {
      if (column <= span.textContent.length) {
        const range = document.createRange();
        range.setStart(span.firstChild, column);
        return range.getBoundingClientRect();
      }
      column -= span.textContent.length;
    }
    return line.getBoundingClientRect();
  }

  #lineStart(at) {
    return at && this.text.lastIndexOf("\n", at - 1) + 1;
  }

  #lineAt(at) {
    return this.#lines.children[this.text.slice(0, at).split("\n").length - 1];
  }

  #indent(event) {
    const typed = this.text.slice(this.#lineStart(this.cursor), this.cursor);
    const end = this.area.selectionEnd;
    if (event.inputType === "insertLineBreak") {
      event.preventDefault();
      const deeper = typed.trimEnd().endsWith("{") ? "  " : "";
      this.edit([[this.cursor, end, `\n${typed.match(/^\s*/)[0]}${deeper}`]]);
      this.#lineAt(this.cursor).scrollIntoView({ block: "nearest" });
    } else if (event.inputType === "insertText" && event.data === "}" && /^ {2,}$/.test(typed)) {
      event.preventDefault();
      this.edit([[this.cursor - 2, end, "}"]]);
    }
  }

  /** Marks keep their places until new ones arrive. */
  #changed() {
    const [old, now] = [this.#before, this.text];
    const [head, tail] = shared(old, now);
    const growth = now.length - old.length;
    for (const each of [...this.marks, ...this.#hints]) {
      if (each.start >= old.length - tail) {
        each.start += growth;
        each.end += growth;
      } else if (each.end > head) {
        each.isGone = true;
      }
    }
    this.#before = now;
    this.#draw();
    this.area.scrollTop = 0;
    this.dispatchEvent(new Event("change"));
    this.#moved();
  }

  #moved() {
    this.#lines.querySelector(".current")?.classList.remove("current");
    this.#lineAt(this.cursor)?.classList.add("current");
    this.dispatchEvent(new Event("move"));
  }

  /** Only the lines that differ are drawn again. */
  #draw() {
    let next = 0;
    const wanted = this.text.split("\n").map((line) => {
      const from = next;
      next += line.length + 1;
      const isHere = (each) => !each.isGone && from <= each.start && each.start < next;
      const marks = this.marks.filter(isHere).map((m) => [m.start - from, m.end - from, m.severity]);
      const hint = this.#hints.find(isHere);
      return JSON.stringify([line, marks, hint?.words, hint?.isWrong]);
    });
    const [head, tail] = shared(this.#drawn, wanted);
    const rows = [...this.#lines.children];
    rows.slice(head, rows.length - tail).forEach((row) => row.remove());
    const fresh = document.createDocumentFragment();
    for (const [line, marks, words, isWrong] of wanted.slice(head, wanted.length - tail).map((w) => JSON.parse(w))) {
      const row = fresh.appendChild(element("div", { className: isWrong ? "wrong" : "" }, ...colored(line, marks)));
      if (words) row.dataset.hint = words;
    }
    this.#lines.insertBefore(fresh, rows[rows.length - tail] ?? null);
    this.#drawn = wanted;
    this.#lineAt(this.cursor)?.classList.add("current");
  }
}
