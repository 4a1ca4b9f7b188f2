// The head of a run's view: what it is, how far it has got, and what can be done with it.

import { objectiveNames } from "../schedule/objectives.js";
import { download, post } from "../service/api.js";
import { hasEnded } from "../service/events.js";
import { button, el, fill } from "../ui/dom.js";
import { attempt } from "../ui/notices.js";
import { count, moment } from "../ui/words.js";
import { openReplan } from "../replan/dialog.js";
import { badge, runName } from "./status.js";

const FORMATS = [
  ["xlsx", "Excel, with dispatch lists"],
  ["csv", "CSV"],
  ["svg", "Gantt chart as SVG"],
  ["json", "JSON"],
];

export class Header {
  #state = el("span", { role: "status" });
  #summary = el("p.muted");
  #progress = el("progress", { max: 1, "aria-label": "Progress of the search" });
  #stop;
  #replan = button("Replan…", () => openReplan(this.#run, this.#plan), { class: "primary" });
  #downloads;
  #run;
  #plan;
  #settled;

  /** Failures are shown in `messages`. */
  constructor(run, messages) {
    this.#stop = button("Stop and keep the best", () => attempt(messages, () => post(`v1/runs/${run.id}/cancel`)));
    const saver = (label, format, path) =>
      button(label, () => {
        this.#downloads.open = false;
        attempt(messages, () => download(path(), { format }, `headrace.${format}`));
      });
    // While the search goes on, the schedule on the screen may have been replaced by a better one.
    const schedulePath = () => (this.#settled ? `v1/schedules/${this.#plan.id}` : `v1/runs/${run.id}/schedule`);
    this.#downloads = menu("Download", [
      FORMATS.map(([format, label]) => saver(label, format, schedulePath)),
      run.request.objectives.length > 1 && saver("The front as CSV", "csv", () => `v1/runs/${run.id}/front`),
    ]);
    this.node = el(
      "header.run-head",
      el("div.title", el("h1", runName(run)), this.#state, this.#summary),
      el(
        "div.actions",
        this.#stop,
        el("a.button", { href: `#/instances/${run.instance_id}` }, "New run"),
        this.#downloads,
        this.#replan,
      ),
      this.#progress,
    );
  }

  show({ run, plan, settled }) {
    if (run.status !== this.#run?.status) fill(this.#state, badge(run));
    [this.#run, this.#plan, this.#settled] = [run, plan, settled];
    const ended = hasEnded(run);
    const { objectives, time_limit_seconds } = run.request;
    this.#summary.textContent = [
      objectiveNames(objectives),
      run.replan_of && `replanned${run.moved == null ? "" : `, ${count(run.moved, "operation")} moved`}`,
      ended ? `${(run.solve_seconds ?? 0).toFixed(1)} s of search` : `up to ${time_limit_seconds} s`,
      moment(run.created_at),
    ]
      .filter(Boolean)
      .join(" · ");
    this.#progress.value = run.progress ?? 0;
    this.#progress.hidden = this.#stop.hidden = ended;
    this.#replan.hidden = !settled || !plan;
    this.#downloads.hidden = !plan;
  }
}

function menu(label, items) {
  const node = el("details.menu", el("summary.button", label), el("div.card", items));
  node.addEventListener(
    "focusout",
    ({ relatedTarget }) => relatedTarget && !node.contains(relatedTarget) && (node.open = false),
  );
  node.addEventListener("keydown", ({ key }) => key === "Escape" && (node.open = false));
  return node;
}
