// The chart with its controls and its legend.

import { button, el, fill, segments, select } from "../ui/dom.js";
import { count } from "../ui/words.js";
import { Gantt } from "./chart.js";
import { familyColour } from "./palette.js";

const MOST_FAMILIES = 12;
const GROUPINGS = [
  ["machine", "Machines"],
  ["job", "Orders"],
];

export class GanttCard {
  #grouping = "machine";
  #colouring = null;
  #search = el("input", { type: "search", placeholder: "Find order, machine…", "aria-label": "Search the schedule" });
  #found = el("span.found", { role: "status" });
  #onlyMoved = el("input", { type: "checkbox", onchange: () => this.#draw() });
  #movedSwitch = el("label.check", { hidden: true }, this.#onlyMoved, "Only moved");
  #colourings = el("span");
  #legend = el("ul.legend", { "aria-label": "Legend" });
  #shown = {};
  #matches = null;

  constructor(onselect, signal) {
    const chart = (this.chart = new Gantt(onselect, signal));
    const zoom = (label, name, change) => button(label, () => chart.move(change), { "aria-label": name, title: name });
    const regroup = (grouping) => {
      this.#grouping = grouping;
      this.#draw();
      if (this.#shown.selected) chart.frame(this.#shown.selected);
    };
    this.#search.addEventListener("input", () => this.#draw());
    this.#search.addEventListener("keydown", (event) => event.key === "Enter" && this.#nextMatch());
    this.node = el(
      "section.card.schedule",
      { "aria-label": "Schedule" },
      el(
        "div.toolbar",
        segments("Rows", GROUPINGS, this.#grouping, regroup),
        this.#colourings,
        this.#search,
        this.#found,
        this.#movedSwitch,
        el(
          "div.zoom",
          zoom("−", "Zoom out", () => chart.view.zoom(1 / 2)),
          zoom("+", "Zoom in", () => chart.view.zoom(2)),
          zoom("Fit", "Fit the whole schedule", () => chart.view.fit()),
        ),
      ),
      chart.node,
      this.#legend,
    );
  }

  show(plan, selected, changes) {
    if (!this.#colouring) this.#offerColourings(plan);
    this.#shown = { plan, selected, changes };
    this.#draw();
  }

  #offerColourings({ hasDue, families }) {
    const kinds = [hasDue && "lateness", "order", "machine", families.length && "family"].filter(Boolean);
    const onchange = (event) => {
      this.#colouring = event.target.value;
      this.#draw();
    };
    this.#colouring = kinds[0];
    fill(
      this.#colourings,
      select(
        { "aria-label": "Colours", onchange },
        kinds.map((kind) => [kind, `Colour by ${kind}`]),
      ),
    );
  }

  #draw() {
    const { plan, selected, changes } = this.#shown;
    const words = this.#search.value.trim().toLowerCase();
    const matches = words ? new Set(plan.operations.filter((operation) => mentions(operation, words))) : null;
    const moved = this.#onlyMoved.checked && changes?.moved;
    const wanted = (operation) => (!matches || matches.has(operation)) && (!moved || moved.has(operation));
    const emphasis = selected ? (operation) => operation.job === selected : (matches || moved) && wanted;
    this.#matches = matches;
    this.#found.textContent = matches ? count(matches.size, "operation") : "";
    this.#movedSwitch.hidden = !changes;
    this.chart.show({ ...this.#shown, grouping: this.#grouping, colouring: this.#colouring, emphasis });
    fill(this.#legend, this.#legendItems(plan, changes), el("li.hint", "Drag to pan · Ctrl+wheel to zoom"));
  }

  /** Selects the next order that the search has found. */
  #nextMatch() {
    const jobs = [...new Set([...(this.#matches ?? [])].map((operation) => operation.job))];
    const job = jobs[(jobs.indexOf(this.#shown.selected) + 1) % jobs.length];
    if (!job) return;
    this.chart.onselect(job.id);
    this.chart.frame(job);
  }

  #legendItems({ operations, machines, jobs, families, hasDue }, changes) {
    const item = (kind, label, style) => el("li", el(`span.key.${kind}`, { style }), label);
    const byMachine = this.#grouping === "machine";
    const byLateness = this.#colouring === "lateness";
    return [
      byLateness && item("work", "On time"),
      this.#colouring === "family" &&
        families
          .slice(0, MOST_FAMILIES)
          .map((family, index) => item("work", family, { background: familyColour(index) })),
      jobs.some((job) => job.late) && item(byLateness ? "late.tinted" : "late", "Late order"),
      operations.some((operation) => operation.fixed) && item("fixed", "Fixed"),
      byMachine && operations.some((operation) => operation.setup) && item("setup", "Setup"),
      byMachine && machines.some((machine) => machine.closed.length) && item("closed", "Closed"),
      byMachine && machines.some((machine) => machine.downtime.length) && item("downtime", "Downtime"),
      !byMachine && hasDue && item("due", "Due"),
      changes && item("moved", "Moved"),
    ];
  }
}

const mentions = ({ job, machine, title, family }, words) =>
  [job.id, machine.id, title, family].some((text) => text?.toLowerCase().includes(words));
