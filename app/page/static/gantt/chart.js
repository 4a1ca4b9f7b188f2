// The Gantt chart: one canvas the size of its window, inside a scroller as tall as all the rows.

import { overlapping } from "../schedule/spans.js";
import { el, fill } from "../ui/dom.js";
import { percent } from "../ui/words.js";
import { details } from "./details.js";
import { KEYS, listenToKeyboard } from "./keyboard.js";
import { paint } from "./paint.js";
import { LATE, SETUP, stripes } from "./palette.js";
import { listenToPointer } from "./pointer.js";
import { AXIS_HEIGHT, Viewport } from "./viewport.js";

const REACH_PIXELS = 3;

export class Gantt {
  view = new Viewport();
  canvas = el("canvas");
  context = this.canvas.getContext("2d", { alpha: false });
  patterns = {
    setup: stripes(this.context, "#33444e", SETUP),
    downtime: stripes(this.context, `${LATE}99`, "#fbeeea", true),
  };
  rows = [];
  plan = null;
  /** The operation under the pointer, or that the keyboard has walked to. */
  pointed = null;
  #rowIndex = new Map();
  #allRows = el("div", this.canvas);
  #tip = el("div.tip", { role: "tooltip", "aria-live": "polite" });
  #frame = 0;

  /** `onselect` gets an order's id, or null. */
  constructor(onselect, signal) {
    this.onselect = onselect;
    const label = `Gantt chart. ${KEYS}`;
    this.scroller = el(
      "div.rows",
      { tabindex: 0, role: "application", "aria-label": label, onscroll: () => this.#draw() },
      this.#allRows,
    );
    this.node = el("div.gantt", this.scroller, this.#tip);
    listenToPointer(this);
    listenToKeyboard(this);
    const observer = new ResizeObserver(() => this.#draw());
    observer.observe(this.scroller);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** `emphasis(operation)`, if given, says which bars keep their colour; `changes` come from `compare`. */
  show({ plan, grouping, colouring, selected, emphasis, changes }) {
    if (plan !== this.plan || grouping !== this.grouping) {
      this.rows = grouping === "machine" ? plan.machines.map(machineRow) : plan.jobs.toSorted(byDueDate).map(jobRow);
      this.#rowIndex = new Map(this.rows.map((row) => [row.name, row.index]));
      this.view.rowCount = this.rows.length;
      this.view.limit(plan.first, plan.last, plan.clock.dated ? 600_000 / plan.clock.unitMs : 0.5);
      this.point(null);
    }
    Object.assign(this, { plan, grouping, colouring, selected, emphasis, changes });
    this.#draw();
  }

  rowOf(operation) {
    return this.#rowIndex.get(this.grouping === "machine" ? operation.machine.id : operation.job.id);
  }

  /** The operation at a place on the canvas, and the order that a click there means. */
  hit(x, y) {
    const { view } = this;
    const row = y > AXIS_HEIGHT && this.rows[view.row(y)];
    if (!row || x < view.left) return { job: row?.job };
    const near = (reach) => overlapping(row.operations, view.time(x - reach), view.time(x + reach))[0];
    const operation = near(0) ?? near(REACH_PIXELS);
    return { operation, job: operation?.job };
  }

  /** Changes the viewport. */
  move(change) {
    change();
    fill(this.#tip);
    this.#draw();
  }

  /** Outlines an operation, and shows its details beside `x`. */
  point(operation, x) {
    const fresh = (operation ?? null) !== this.pointed;
    this.pointed = operation ?? null;
    this.canvas.classList.toggle("pointing", Boolean(operation));
    if (fresh) this.#draw();
    if (!operation) return fill(this.#tip);
    if (fresh || !this.#tip.hasChildNodes()) fill(this.#tip, details(operation, this.plan.clock, this.changes));
    const { view } = this;
    const { offsetWidth, offsetHeight } = this.#tip;
    const top = view.y(this.rowOf(operation));
    const below = top + view.rowHeight + offsetHeight < view.height;
    this.#tip.style.left = `${Math.max(4, Math.min(x + 10, view.width - offsetWidth - 4))}px`;
    this.#tip.style.top = `${below ? top + view.rowHeight : top - offsetHeight}px`;
  }

  /** Brings an operation into view and points at it. */
  visit(operation) {
    const { view } = this;
    const half = (view.to - view.from) / 2;
    if (operation.start < view.from || operation.end > view.to)
      view.show(operation.start - half, operation.start + half);
    this.#scrollTo(operation);
    this.point(operation, view.x(operation.start));
  }

  /** Zooms to an order, with its due date. */
  frame({ operations, completion, due }) {
    const from = Math.min(operations[0].start, due ?? Infinity);
    const to = Math.max(completion, due ?? -Infinity);
    this.move(() => this.view.show(from - (to - from) / 12, to + (to - from) / 12));
    this.#scrollTo(operations[0]);
  }

  #scrollTo(operation) {
    const { view, scroller } = this;
    const top = view.y(this.rowOf(operation));
    if (top < AXIS_HEIGHT || top + view.rowHeight > view.height) scroller.scrollTop += top - view.height / 2;
    view.scroll = scroller.scrollTop;
  }

  #draw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (!this.plan || !this.scroller.clientWidth) return;
      this.#measure();
      paint(this);
    });
  }

  #measure() {
    const { view, canvas, scroller } = this;
    view.height = scroller.clientHeight;
    this.#allRows.style.height = `${Math.max(view.height, AXIS_HEIGHT + view.rowCount * view.rowHeight)}px`;
    // At another width, the details would stand beside the wrong bar.
    if (view.width !== scroller.clientWidth) fill(this.#tip);
    view.width = scroller.clientWidth;
    view.scroll = scroller.scrollTop;
    const [width, height] = [view.width, view.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${view.width}px`, height: `${view.height}px` });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  }
}

const machineRow = (machine, index) => ({
  index,
  machine,
  name: machine.id,
  note: percent(machine.load),
  operations: machine.operations,
});

const byDueDate = (one, other) => (one.due ?? Number.MAX_VALUE) - (other.due ?? Number.MAX_VALUE);
const jobRow = (job, index) => ({ index, job, name: job.id, note: job.late && "late", operations: job.operations });
