// Where a shop comes from: a file, a shipped example, or one that is stored already.

import { request } from "../service/api.js";
import { button, el, field, select } from "../ui/dom.js";
import { attempt } from "../ui/notices.js";
import { count, moment } from "../ui/words.js";

export const shopChoices = (stored) =>
  stored.map(({ id, name, job_count, created_at }) => [
    id,
    `${name ?? "Unnamed"}, ${count(job_count, "order")}, ${moment(created_at)}`,
  ]);

export function sources(examples, stored, onfile, signal) {
  const messages = el("div");
  const chosen = ({ target }) => {
    const [file] = target.files;
    target.value = ""; // so that the same file can be chosen again once it is corrected
    if (file) onfile(file);
  };
  const zone = el(
    "label.drop",
    el("input", { type: "file", onchange: chosen }),
    el("strong", "Drop a file here, or ", el("u", "choose one")),
    el("span.muted", "An operation list as Excel, CSV or TSV, a shop as JSON, or a benchmark file"),
  );

  // On the whole window: a file dropped beside the zone would replace the page.
  const drag = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop" && event.dataTransfer.files.length) onfile(event.dataTransfer.files[0]);
  };
  for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, drag, { signal });

  const openExample = (name) =>
    attempt(messages, async () => {
      const response = await request(`page/examples/${encodeURIComponent(name)}`, { signal });
      onfile(new File([await response.blob()], name));
    });
  const storedShop = select({}, shopChoices(stored));
  return el(
    "section.card.stack",
    el("h2", el("span.step", "1"), "Your orders"),
    zone,
    el(
      "div.choices",
      el("span.muted", "Or try an example:"),
      examples.map((name) => button(name, () => openExample(name), { class: "chip" })),
    ),
    stored.length > 0 &&
      el(
        "div.stored",
        field("Or take a stored shop", storedShop),
        button("Open", () => (location.hash = `#/instances/${storedShop.value}`)),
      ),
    messages,
  );
}
