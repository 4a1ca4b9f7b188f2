// Warnings and errors as they are shown.

import { el, fill } from "./dom.js";

const MOST_SHOWN = 20;

export function notice(kind, title, lines = []) {
  const rest = lines.length - MOST_SHOWN;
  const items = [...lines.slice(0, MOST_SHOWN), ...(rest > 0 ? [`… and ${rest} more`] : [])];
  return el(
    `div.notice.${kind}`,
    { role: kind === "error" ? "alert" : "status" },
    el("strong", title),
    items.length > 0 &&
      el(
        "ul",
        items.map((line) => el("li", line)),
      ),
  );
}

export function faultLine({ message, path, row, column, job, value }) {
  const place = [path, row && `row ${row}`, column && `column “${column}”`, job && `order ${job}`].filter(Boolean);
  const words = message.split("`").map((part, index) => (index % 2 ? el("code", part) : part));
  return [
    place.length > 0 && el("b", `${place.join(", ")}: `),
    words,
    value != null && [" ", el("code", JSON.stringify(value))],
  ];
}

export function problemNotice(error) {
  return error.faults?.length
    ? notice("error", "This cannot be used as it is", error.faults.map(faultLine))
    : notice("error", error.message);
}

/** Runs an action, and shows in `place` why it failed, if it did. */
export async function attempt(place, action) {
  fill(place);
  try {
    await action();
  } catch (error) {
    if (error.name === "AbortError") return;
    fill(place, problemNotice(error));
    place.scrollIntoView({ block: "nearest" });
  }
}

/** A handler for a form's submit event that cannot be set off twice at once. */
export function submitting(place, action) {
  return async (event) => {
    event.preventDefault();
    const form = event.target;
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    await attempt(place, () => action(form));
    form.ariaBusy = null;
  };
}
