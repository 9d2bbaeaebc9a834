// The file on disk, and the draft that the browser keeps until it is saved.

import { ask, byId, connection, download, say, warn } from "./common.js";

export class PolicyFile {
  #box;
  #disk;
  #key;
  #isDraftKept = true;
  #saving = Promise.resolve();

  /** `disk` is the file as it was read. The revision in it is the one that the text rests on. */
  constructor(box, disk, starter) {
    [this.#box, this.#disk, this.#key] = [box, disk, `policylint ${disk.key}`];
    const draft = starter === undefined ? this.#draft() : null;
    box.addEventListener("change", () => this.#keepDraft());
    if (draft && draft.text !== disk.text) {
      this.#disk = { ...disk, revision: draft.revision };
      box.load(draft.text);
      warn("Your unsaved typing is back.", {
        "Keep it": () => this.#dismiss(),
        "Go back to the saved file": () => this.#take(disk),
      });
      if (disk.revision && draft.revision !== disk.revision) this.#showChange();
    } else {
      box.load(starter ?? disk.text);
    }
    addEventListener("focus", () => this.#look());
    addEventListener("beforeunload", (event) => {
      if (this.#isChanged && !this.#isDraftKept) event.preventDefault();
    });
    connection.addEventListener("lost", () => this.#showStop());
  }

  static hasDraft(disk) {
    return Boolean(stores().some((store) => store.getItem(`policylint ${disk.key}`)));
  }

  get #isChanged() {
    return this.#box.text !== this.#disk.text;
  }

  /** One save at a time, since each rests on the revision of the one before. */
  save(options = {}) {
    return (this.#saving = this.#saving.then(() => this.#save(options)));
  }

  async #save(options) {
    const text = this.#box.text;
    const answer = await ask("save", { text, revision: this.#disk.revision, ...options });
    if (answer.kind === "changed") return this.#showChange();
    if (answer.kind === "encoding") {
      return warn(`Not saved. ${answer.error}`, { "Save as UTF-8": () => this.save({ as_utf8: true }) });
    }
    if (answer.error) return warn(`Not saved. ${answer.error} Your typing is kept.`, this.#copyButton());
    Object.assign(this.#disk, { text, revision: answer.revision });
    warn();
    say("");
    this.#keepDraft();
  }

  /** This tab's own draft comes before the one that any tab left. */
  #draft() {
    const kept = stores().map((store) => store.getItem(this.#key)).find(Boolean);
    return kept ? JSON.parse(kept) : null;
  }

  #keepDraft() {
    const draft = JSON.stringify({ text: this.#box.text, revision: this.#disk.revision });
    try {
      const own = sessionStorage.getItem(this.#key);
      for (const store of [sessionStorage, localStorage]) {
        if (this.#isChanged) store.setItem(this.#key, draft);
        else if (this.#isSpent(store.getItem(this.#key), own)) store.removeItem(this.#key);
      }
      this.#isDraftKept = true;
    } catch {
      this.#isDraftKept = false;
    }
    const isSaved = !this.#isChanged && this.#disk.revision;
    byId("saved").textContent = isSaved ? "Saved" : "Not saved";
    document.title = `${isSaved ? "" : "• "}${this.#disk.name} – policylint`;
  }

  /** Another tab's draft is left for that tab. */
  #isSpent(kept, own) {
    return kept && (kept === own || JSON.parse(kept).text === this.#disk.text);
  }

  /** With nothing unsaved, a change on disk is simply shown. */
  async #look() {
    await this.#saving;
    const revision = this.#disk.revision;
    const disk = await ask("open");
    if (!disk.revision || disk.revision === revision || revision !== this.#disk.revision) return;
    if (this.#isChanged) return this.#showChange();
    this.#take(disk);
    say("The file changed on disk, and was read again.");
  }

  async #showChange() {
    const disk = await ask("open", { text: this.#box.text });
    if (disk.error) return warn(disk.error, this.#copyButton());
    const message = `${disk.name} has changed on disk, so your text has not been saved over it.`;
    const buttons = { "Load the file from disk": () => this.#take(disk), ...this.#copyButton() };
    warn(`${message} After you load it, Ctrl+Z brings your text back.`, buttons, disk.differences);
  }

  #showStop() {
    const kept = this.#isDraftKept ? "Your typing is kept." : "Download your text before you close this page.";
    warn(`The editor has stopped. ${kept} To go on, run \`policylint edit "${this.#disk.name}"\` again.`, this.#copyButton());
  }

  #copyButton() {
    return { "Download my text": () => download(this.#disk.name, this.#box.text) };
  }

  #take(disk) {
    const cursor = this.#box.cursor;
    this.#disk = { ...disk };
    this.#box.edit([[0, this.#box.text.length, disk.text]]);
    this.#box.select(Math.min(cursor, disk.text.length));
    this.#keepDraft();
    warn();
  }

  #dismiss() {
    warn();
    this.#box.area.focus({ preventScroll: true });
  }
}

/** A browser can be set to refuse them. */
function stores() {
  try {
    return [sessionStorage, localStorage];
  } catch {
    return [];
  }
}
