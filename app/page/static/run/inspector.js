// Beside the chart: the orders, the machines' load, what changed, or the one order that is selected.

import { button, el, facts, fill, meter, refill, segments } from "../ui/dom.js";
import { LongTable } from "../ui/table.js";
import { count, number, percent, signed } from "../ui/words.js";
import { orderDetails, verdict } from "./order.js";

export class Inspector {
  #tab = "orders";
  #tabs = el("div.toolbar");
  #intro = el("div.intro");
  #table = new LongTable();
  #lists = el("div.lists", this.#tabs, this.#intro, this.#table.node);
  #order = el("div.order.scroll", { hidden: true });
  #shown = {};
  #onselect;
  node = el("section.card.inspector", { "aria-label": "Details" }, this.#lists, this.#order);

  /** `onselect` gets an order's id, or null. */
  constructor(onselect) {
    this.#onselect = onselect;
  }

  /** `baseline` names the schedule that `changes` are against. */
  show(plan, selected, changes, baseline) {
    const previous = this.#shown;
    this.#shown = { plan, changes, baseline, selectedId: selected?.id };
    if (!previous.plan || Boolean(changes) !== Boolean(previous.changes)) this.#offerTabs(changes);
    const hadFocus = this.node.contains(document.activeElement);
    this.#lists.hidden = Boolean(selected);
    this.#order.hidden = !selected;
    if (selected) {
      const back = button("← All orders", () => this.#onselect(null), { class: "link", "data-key": "back" });
      refill(this.#order, back, orderDetails(selected, plan, changes, this.#mention));
    } else {
      this.#list();
    }
    if (selected?.id === previous.selectedId) return;
    this.#order.scrollTop = 0;
    const key = selected ? "back" : `order ${previous.selectedId}`;
    if (hadFocus)
      this.node
        .querySelector(`:scope > :not([hidden]) [data-key="${CSS.escape(key)}"]`)
        ?.focus({ preventScroll: true });
  }

  #mention = (job) => button(job.id, () => this.#onselect(job.id), { class: "link", "data-key": `order ${job.id}` });

  #offerTabs(changes) {
    const tabs = [["orders", "Orders"], ["machines", "Machines"], ...(changes ? [["changes", "Changes"]] : [])];
    const open = (tab) => {
      this.#tab = tab;
      this.#table.node.scrollTop = 0;
      this.#list();
    };
    this.#tab = changes ? "changes" : "orders";
    fill(this.#tabs, segments("List", tabs, this.#tab, open));
  }

  #list() {
    fill(this.#intro);
    if (this.#tab === "orders") this.#listOrders(this.#shown.plan);
    else if (this.#tab === "machines") this.#listMachines(this.#shown.plan);
    else this.#listChanges(this.#shown);
  }

  #listOrders({ jobs, clock, hasDue }) {
    const columns = [
      { title: "Order", cell: this.#mention },
      { title: "Complete", cell: (job) => clock.at(job.completion) },
      hasDue && { title: "Status", numeric: true, cell: (job) => verdict(job, clock) },
    ];
    const latestFirst = jobs.toSorted(
      (one, other) => other.tardiness - one.tardiness || one.completion - other.completion,
    );
    this.#table.show("Orders", columns.filter(Boolean), latestFirst);
  }

  #listMachines({ machines, clock, bottleneck }) {
    const columns = [
      { title: "Machine", cell: (machine) => (machine === bottleneck ? el("b", machine.id) : machine.id) },
      { title: "Load", cell: (machine) => [meter(machine.load), percent(machine.load)] },
      { title: "Work", numeric: true, cell: (machine) => clock.span(machine.work) },
    ];
    this.#table.show(
      "Machines",
      columns,
      machines.toSorted((one, other) => other.load - one.load),
    );
  }

  #listChanges({ plan, changes, baseline }) {
    const link = el("a", { href: `#/runs/${changes.before.runId}/${changes.before.id}` }, baseline);
    const turned = (late) =>
      changes.orders.filter(({ job, was }) => was && job.late === late && was.late !== late).length;
    fill(
      this.#intro,
      el(
        "p",
        el("b", `${number(changes.moved.size)} of ${count(plan.operations.length, "operation")}`),
        " moved against ",
        link,
        ".",
      ),
      facts([
        changes.rerouted > 0 && ["To another machine", number(changes.rerouted)],
        plan.hasDue && ["Orders now late", number(turned(true))],
        plan.hasDue && ["Orders now on time", number(turned(false))],
        changes.removed.length > 0 && ["Cancelled", changes.removed.map((job) => job.id).join(", ")],
      ]),
    );
    const columns = [
      { title: "Order", cell: ({ job }) => this.#mention(job) },
      {
        title: "Completion",
        numeric: true,
        cell: ({ was, shift }) => (was ? signed(shift, (time) => plan.clock.span(time)) : "new"),
      },
      plan.hasDue && { title: "Status", numeric: true, cell: ({ job }) => verdict(job, plan.clock) },
    ];
    this.#table.show("Changes", columns.filter(Boolean), changes.orders);
  }
}
