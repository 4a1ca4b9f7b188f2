// Shows the view that the address names. A view gets a signal that is aborted when it is left.

import { historyView } from "./history/view.js";
import { runView } from "./run/view.js";
import { startView } from "./start/view.js";
import { el, fill } from "./ui/dom.js";
import { problemNotice } from "./ui/notices.js";

const ROUTES = [
  [/^#\/runs\/([\w-]+)(?:\/([\w-]+))?$/, runView],
  [/^#\/runs$/, historyView],
  [/^#\/instances\/([\w-]+)$/, startView],
  [/^/, startView],
];

const main = document.querySelector("main");
let visit;

async function show() {
  visit?.abort();
  const { signal } = (visit = new AbortController());
  const [pattern, view] = ROUTES.find(([pattern]) => pattern.test(location.hash));
  for (const link of document.querySelectorAll(".top nav a")) {
    link.ariaCurrent = link.getAttribute("href") === (location.hash || "#/") ? "page" : null;
  }
  fill(main, el("p.empty", "Loading…"));
  try {
    await view(main, signal, ...location.hash.match(pattern).slice(1));
  } catch (error) {
    if (!signal.aborted) fill(main, el("div.column", problemNotice(error), el("a", { href: "#/runs" }, "Past runs")));
  }
}

addEventListener("hashchange", () => {
  main.focus({ preventScroll: true });
  show();
});
show();
