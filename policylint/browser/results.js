// The other side of the page: findings, the offer, "Try it" and the filing.

import { ask, byId, coalesced, say, withCode } from "./common.js";
import { setOptions, TrialForm } from "./trial.js";

const PAUSE_MS = 150;
const STALE_MS = 700;

function showVerdict(outcome, headline) {
  Object.assign(byId("verdict"), { className: `banner ${outcome}`, textContent: headline });
}

export class Results {
  #box;
  #tab = "findings";
  #form = new TrialForm(() => this.#update("try"));
  #checked = null;
  #asked = {};
  #soon;
  #later;
  #staleness;
  #panes = {
    findings: () => this.#check(),
    offer: coalesced(() => this.#offer()),
    try: coalesced(() => this.#try()),
    filing: () => this.#filing(),
  };
  #hints = coalesced(async () => {
    const text = this.#box.text;
    const answer = await ask("hints", { text });
    if (text === this.#box.text) this.#box.hint(answer.hints ?? []);
  });

  constructor(box) {
    this.#box = box;
    box.addEventListener("change", () => this.#outdate());
    byId("results").addEventListener("click", (event) => this.#clicked(event));
    byId("example").addEventListener("change", () => this.#update("offer"));
    byId("from").addEventListener("change", () => this.#update("try"));
    byId("keep").addEventListener("click", () => this.#keep());
    const names = Object.keys(this.#panes);
    names.forEach((name, n) => {
      byId(`tab-${name}`).addEventListener("click", () => this.#open(name));
      byId(`tab-${name}`).addEventListener("keydown", ({ key }) => {
        const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
        if (step) this.#open(names.at((n + step) % names.length));
      });
    });
    this.#select("findings");
  }

  /** A fix is for the text that was checked, and no other. */
  fix(mark, position = 0) {
    if (this.#checked !== this.#box.text) return say("The text is still being checked. Try again in a moment.");
    const edits = mark.fixes[position];
    this.#box.edit(edits);
    this.#box.select(this.#box.cursor);
  }

  #select(name) {
    this.#tab = name;
    for (const other of Object.keys(this.#panes)) {
      byId(other).hidden = other !== name;
      byId(`tab-${other}`).setAttribute("aria-selected", other === name);
      byId(`tab-${other}`).tabIndex = other === name ? 0 : -1;
    }
  }

  #open(name) {
    this.#select(name);
    byId(`tab-${name}`).focus();
    if (name !== "findings") this.#update(name);
  }

  #update(name) {
    byId(name).ariaBusy = true;
    this.#panes[name]();
  }

  #outdate() {
    // An old verdict may stand for a moment, so that it does not flicker, but no longer.
    this.#staleness ??= setTimeout(() => showVerdict("stale", "Checking…"), STALE_MS);
    for (const name of Object.keys(this.#panes)) byId(name).ariaBusy = true;
    // One edit can be several changes, and only the last needs checking.
    clearTimeout(this.#soon);
    this.#soon = setTimeout(() => this.#check());
    clearTimeout(this.#later);
    this.#later = setTimeout(() => {
      if (this.#tab !== "findings") this.#update(this.#tab);
      this.#hints();
    }, PAUSE_MS);
  }

  /** The server's templates have escaped all of the user's text. */
  #show(name, { html = "", error, problem = error }) {
    const [pane, said] = [byId(name), byId(name).querySelector(".problem")];
    said.hidden = !problem;
    said.replaceChildren(...withCode(problem ?? ""));
    pane.querySelector(".view").innerHTML = html;
    pane.ariaBusy = false;
  }

  /** For a job that the server drops when a newer one comes. Null if the text has moved on. */
  async #newest(action) {
    const text = this.#box.text;
    const mine = (this.#asked[action] = {});
    let answer = await ask(action, { text });
    // Another tab may have taken its place.
    while (answer.superseded && mine === this.#asked[action] && text === this.#box.text) {
      await new Promise((resume) => setTimeout(resume, 500 + 2000 * Math.random()));
      if (mine === this.#asked[action]) answer = await ask(action, { text });
    }
    return answer.superseded || text !== this.#box.text ? null : answer;
  }

  async #check() {
    const answer = await this.#newest("check");
    if (!answer) return;
    this.#checked = this.#box.text;
    this.#box.mark(answer.marks ?? []);
    this.#show("findings", answer);
    this.#staleness = clearTimeout(this.#staleness);
    showVerdict(answer.outcome ?? "not_checked", answer.headline ?? "Could not be checked, so this is not a pass.");
    byId("tab-findings").textContent = answer.marks?.length ? `Findings (${answer.marks.length})` : "Findings";
    this.#box.dispatchEvent(new Event("move"));
  }

  async #filing() {
    const answer = await this.#newest("filing");
    if (answer) this.#show("filing", answer);
  }

  async #offer() {
    const [text, name] = [this.#box.text, byId("example").value];
    const answer = await ask("offer", { text, name });
    if (text !== this.#box.text || name !== byId("example").value) return;
    if (answer.titles) setOptions(byId("example"), answer.titles);
    this.#show("offer", answer);
  }

  async #try() {
    const [text, trial, name] = [this.#box.text, this.#form.trial, byId("from").value];
    const answer = await ask("try", { text, trial, name });
    if (text !== this.#box.text || trial !== this.#form.trial || name !== byId("from").value) return;
    byId("from").value = "";
    if (answer.trial) this.#form.show(answer);
    this.#show("try", answer);
  }

  async #keep() {
    const text = this.#box.text;
    const answer = await ask("keep", { text, trial: this.#form.trial, name: byId("title").value });
    if (answer.error) return say(answer.error, "fail");
    if (text !== this.#box.text) return;
    this.#box.edit(answer.edits);
    this.#box.select(answer.edits[0][0] + 2);
    byId("title").value = "";
    say("Kept as an example. Compare its figures with your own.");
  }

  #clicked(event) {
    const place = event.target.closest("[data-line], [data-mark]");
    if (event.target.closest("a")) event.preventDefault();
    if (!place) return;
    const mark = this.#box.marks[place.dataset.mark];
    const { fix, trial } = event.target.closest("button")?.dataset ?? {};
    if (fix !== undefined) {
      this.fix(mark, fix);
    } else if (trial !== undefined) {
      this.#form.trial = mark.trial;
      this.#open("try");
    } else if (mark) {
      this.#box.select(mark.start, mark.end);
    } else {
      this.#box.goToLine(Number(place.dataset.line));
    }
  }
}
