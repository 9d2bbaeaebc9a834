// Small helpers, and the way to the server.

export const byId = (id) => document.getElementById(id);

/** Strings among the children stay text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A message, with its `quoted` words as code. */
export function withCode(message) {
  return message.split("`").map((part, n) => (n % 2 ? element("code", {}, part) : part));
}

export const connection = new EventTarget();

/** Never throws: a failure is an answer with an `error`. */
export async function ask(action, values = {}) {
  const root = location.pathname.split("/")[1];
  const whole = (_, value) => value?.toWellFormed?.() ?? value;
  try {
    const response = await fetch(`/${root}/${action}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(values, whole),
    });
    return await response.json();
  } catch {
    connection.dispatchEvent(new Event("lost"));
    return { error: "The editor has stopped." };
  }
}

/** Runs a job one at a time. Calls that come meanwhile make it run just once more. */
export function coalesced(job) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await job();
      }
    } finally {
      running = false;
    }
  };
}

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function say(message, kind = "") {
  byId("said").className = kind;
  byId("said").replaceChildren(...withCode(message));
}

/** A bar across the top. `buttons` maps each label to its action. With no message, it goes. */
export function warn(message = "", buttons = {}, details = "") {
  const bar = byId("alert");
  bar.hidden = !message;
  bar.querySelector("p").replaceChildren(...withCode(message));
  Object.assign(bar.querySelector("pre"), { textContent: details, hidden: !details });
  const made = Object.entries(buttons).map(([label, onclick]) => element("button", { onclick }, label));
  bar.querySelector(".buttons").replaceChildren(...made);
}
