// The page: the choice of a starter, and then the desk with its buttons and keys.

import { offerChoices } from "./choices.js";
import { ask, byId, coalesced, download, say, warn, withCode } from "./common.js";
import { PolicyFile } from "./file.js";
import { Results } from "./results.js";
import { TextBox } from "./textbox.js";

function offerStarters(disk) {
  const form = byId("start");
  form.hidden = false;
  byId("folder").textContent = disk.folder;
  if (disk.name) Object.assign(byId("file"), { value: disk.name, disabled: true });
  form.querySelector(":checked").focus();
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = disk.name ? {} : await ask("create", { name: byId("file").value });
    if (answer.error) return byId("start-problem").replaceChildren(answer.error);
    // A file has a port of its own, under which the browser keeps its draft.
    location.replace(`${answer.address || location.pathname}?starter=${form.elements.kind.value}`);
  });
}

function showHelp(box) {
  const word = coalesced(async () => {
    const answer = await ask("help", { text: box.text, at: box.cursor });
    byId("word").innerHTML = answer.html ?? "";
  });
  let timer;
  box.addEventListener("move", () => {
    const mark = markAtCursor(box);
    const message = mark ? mark.message + (mark.fixes.length ? " Ctrl+. fixes it." : "") : "";
    if (message !== byId("marked").dataset.said) {
      byId("marked").dataset.said = message;
      byId("marked").className = mark?.severity ?? "";
      byId("marked").replaceChildren(...withCode(message));
    }
    clearTimeout(timer);
    timer = setTimeout(word, 150);
  });
}

/** The finding that the cursor is in, or else the first on its line. */
function markAtCursor(box) {
  const [at, marks] = [box.cursor, box.marks.filter((mark) => !mark.isGone)];
  const isOnLine = ({ start }) => !box.text.slice(Math.min(start, at), Math.max(start, at)).includes("\n");
  return marks.find((mark) => mark.start <= at && at <= mark.end) ?? marks.find(isOnLine);
}

function goToNextMark(box, backward) {
  const marks = box.marks.filter((mark) => !mark.isGone);
  const next = backward
    ? (marks.findLast((mark) => mark.start < box.cursor) ?? marks.at(-1))
    : (marks.find((mark) => mark.start > box.cursor) ?? marks[0]);
  if (next) box.select(next.start, next.end);
  else say("There are no findings.");
}

async function rewrite(box, action) {
  const [text, line] = [box.text, box.text.slice(0, box.cursor).split("\n").length];
  const answer = await ask(action, { text });
  if (answer.error) return say(answer.error, "fail");
  if (text !== box.text) return say("The text changed meanwhile. Try again.");
  box.edit(answer.edits);
  box.goToLine(line);
  say(answer.said);
}

async function give(box, kind) {
  say("Writing the file…");
  const answer = await ask("download", { text: box.text, name: kind });
  if (answer.error) return say(answer.error, "fail");
  download(answer.name, Uint8Array.from(atob(answer.content), (each) => each.charCodeAt(0)));
  say(`Downloaded ${answer.name}. ${answer.caution}`, answer.caution && "warning");
}

function openDesk(disk, starter) {
  byId("desk").hidden = false;
  Object.assign(byId("name"), { textContent: disk.name, title: disk.folder });
  const box = new TextBox();
  const results = new Results(box);
  offerChoices(box);
  showHelp(box);
  box.addEventListener("change", () => say(""));
  const file = new PolicyFile(box, disk, starter);
  byId("save").addEventListener("click", () => file.save());
  for (const action of ["tidy", "refill"]) byId(action).addEventListener("click", () => rewrite(box, action));
  for (const button of document.querySelectorAll("[data-download]")) {
    button.addEventListener("click", () => give(box, button.dataset.download));
  }
  addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + event.key.toUpperCase();
    if (key === "Ctrl+S") file.save();
    else if (key === "F8") goToNextMark(box, event.shiftKey);
    else if (key === "Ctrl+." && markAtCursor(box)?.fixes.length) results.fix(markAtCursor(box));
    else return;
    event.preventDefault();
  });
  box.select(0);
}

const disk = await ask("open");
const kind = new URLSearchParams(location.search).get("starter");
history.replaceState(null, "", location.pathname);
if (disk.error) warn(disk.error);
else if (disk.revision || (disk.name && PolicyFile.hasDraft(disk))) openDesk(disk);
else if (disk.name && kind !== null) openDesk(disk, (await ask("starter", { name: kind })).text);
else offerStarters(disk);
