// A new plan: choose a shop, see how it was read, and start a run.

import { get, post, remove } from "../service/api.js";
import { el, fill } from "../ui/dom.js";
import { attempt } from "../ui/notices.js";
import { GoalsForm } from "./goals.js";
import { readingOptions } from "./options.js";
import { readingSummary } from "./reading.js";
import { sources } from "./sources.js";

const RECENT_SHOPS = 50;

export async function startView(main, signal, instanceId) {
  const [examples, { items: stored }] = await Promise.all([
    get("page/examples", { signal }),
    get("v1/instances", { query: { limit: RECENT_SHOPS }, signal }),
  ]);
  const [messages, summary, options] = [el("div"), el("div.stack"), el("div")];
  const reading = el(
    "section.card.stack",
    { tabindex: -1, "aria-label": "How it was read" },
    summary,
    messages,
    options,
  );
  const goals = new GoalsForm();
  let turn = 0;

  function show(title, instance) {
    fill(summary, el("h2", el("span.step", "2"), title), instance && readingSummary(instance, signal));
    fill(options);
    fill(messages);
    goals.offer(instance);
  }

  /** `superseded` is what an earlier reading of the same file stored. */
  async function read(file, query = {}, superseded = null) {
    const mine = ++turn;
    show(`Reading ${file.name}…`, null);
    const body = new FormData();
    body.append("file", file);
    await attempt(messages, async () => {
      const outcome = await post("v1/instances", { body, query, signal }).then(
        (instance) => ({ instance }),
        (error) => ({ error }),
      );
      const { instance, error } = outcome;
      if (mine !== turn) return;
      show(instance ? `How ${file.name} was read` : `${file.name} could not be read yet`, instance);
      const again = (changed) => read(file, changed, instance ?? superseded);
      fill(options, readingOptions({ query, instance, faults: error?.faults ?? [], stored }, again));
      reading.focus();
      if (instance && superseded) await remove(`v1/instances/${superseded.id}`);
      if (error && !(error.faults?.length && error.faults.every((fault) => fault.parameter))) throw error;
    });
  }

  document.title = "New plan · Headrace";
  fill(
    main,
    el(
      "div.column",
      el(
        "header",
        el("h1", "New plan"),
        el("p.muted", "From an export of your orders to a schedule for every machine."),
      ),
      el("div.start", el("div.stack", sources(examples, stored, read, signal), reading), goals.node),
    ),
  );
  show("How it is read", null);
  summary.append(
    el("p.muted", "You will see what was made of the file, and can correct it, before anything is planned."),
  );
  if (instanceId) {
    const instance = await get(`v1/instances/${instanceId}`, { signal });
    show(instance.name ?? "A stored shop", instance);
  }
}
