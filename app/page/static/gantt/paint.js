// Paints one frame. Its cost follows the pixels in view, not the size of the schedule.

import { overlapping } from "../schedule/spans.js";
import { axisTicks, paintAxis, paintGrid, paintMoment, paintNames } from "./frame.js";
import { ACCENT, CLOSED, COLOURINGS, DIMMED, FONT, INK, LATE, MOVED, MUTED } from "./palette.js";
import { AXIS_HEIGHT } from "./viewport.js";

// With more, notches on narrow bars would hide the bars.
const FEW_MOVES = 200;

export function paint(chart) {
  const { context, view, plan, selected } = chart;
  const rows = chart.rows.slice(view.row(AXIS_HEIGHT), view.row(view.height) + 1);
  const ticks = axisTicks(chart);
  context.textBaseline = "middle";
  context.fillStyle = "#fff";
  context.fillRect(0, 0, view.width, view.height);
  for (const row of rows) (row.machine ? paintClosedTime : paintLeadTime)(chart, row);
  paintGrid(chart, ticks, rows);
  context.font = `11px ${FONT}`;
  for (const row of rows) {
    paintRow(chart, row);
    if (row.job) paintDueDate(chart, row);
  }
  if (selected) paintRoute(chart, selected);
  if (chart.pointed) outline(chart, chart.pointed, INK, 2);
  paintNames(chart, rows);
  paintAxis(chart, ticks);
  if (plan.notBefore) paintMoment(chart, plan.notBefore, "Planned from", ACCENT);
  if (selected?.due != null) paintMoment(chart, selected.due, "Due", selected.late ? LATE : INK);
}

/** The top and the height of the bars of a row. */
function band(view, rowIndex) {
  const padding = Math.round(view.rowHeight / 6);
  return [view.y(rowIndex) + padding, view.rowHeight - 2 * padding - 1];
}

/** The left edge and the width of a span in whole pixels, cut to the canvas. */
function extent(view, { start, end }) {
  const left = Math.round(Math.max(view.x(start), view.left - 8));
  return [left, Math.max(1, Math.round(Math.min(view.x(end), view.width + 8)) - left)];
}

function fillSpans({ context, view }, spans, style, top, height) {
  context.fillStyle = style;
  for (const span of overlapping(spans, view.from, view.to)) {
    const [left, width] = extent(view, span);
    context.fillRect(left, top, width, height);
  }
}

function paintClosedTime(chart, { machine, index }) {
  const { view } = chart;
  fillSpans(chart, machine.closed, CLOSED, view.y(index), view.rowHeight);
  fillSpans(chart, machine.downtime, chart.patterns.downtime, view.y(index), view.rowHeight);
}

function paintLeadTime(chart, { job, index }) {
  const span = { start: job.operations[0].start, end: job.completion };
  fillSpans(chart, [span], job.late ? "#fdeadf" : "#e1f0f7", ...band(chart.view, index));
}

function paintRow(chart, row) {
  const { view, emphasis } = chart;
  const [top, height] = band(view, row.index);
  const colourOf = COLOURINGS[chart.colouring];
  const [dimmed, bright] = [[], []];
  for (const operation of overlapping(row.operations, view.from, view.to, 1)) {
    (!emphasis || emphasis(operation) ? bright : dimmed).push(operation);
  }
  // What is looked for goes last, so that it shows even where many operations share a pixel.
  for (const operation of visible(view, dimmed)) paintWork(chart, operation, DIMMED, top, height);
  for (const operation of visible(view, bright)) {
    if (row.machine && operation.setup * view.scale >= 1) {
      const style = operation.setup * view.scale < 4 ? MUTED : chart.patterns.setup; // too narrow for stripes
      fillSpans(chart, operation.setupPieces, style, top + height / 4, height / 2);
    }
    paintWork(chart, operation, colourOf(operation), top, height);
    paintMarks(chart, operation, top, height);
    paintLabel(chart, operation, row.machine ? operation.job.id : operation.machine.id, top + height / 2);
  }
}

/** Leaves out the operations that would fall on a pixel which is painted already. */
function visible(view, operations) {
  let painted = -Infinity;
  return operations.filter((operation) => {
    const right = Math.round(view.x(operation.end));
    if (right <= painted) return false;
    painted = right;
    return true;
  });
}

/** A block for each stretch of work, joined by a line where the work pauses over closed time. */
function paintWork({ context, view }, operation, colour, top, height) {
  const [left, width] = extent(view, operation);
  context.fillStyle = colour;
  if (width < 4) return context.fillRect(left, top, width, height);
  if (operation.pieces.length > 1) context.fillRect(left, Math.round(top + height / 2) - 1, width - 1, 2);
  for (const piece of overlapping(operation.pieces, view.from, view.to)) {
    const [x, length] = extent(view, piece);
    if (length < 12) {
      context.fillRect(x, top, Math.max(1, length - 1), height);
    } else {
      context.beginPath();
      context.roundRect(x, top, length - 1, height, 3);
      context.fill();
    }
  }
}

/** Late work is underlined, fixed work has a lid, and moved work a notch. */
function paintMarks(chart, operation, top, height) {
  const { context, view } = chart;
  if (operation.job.late) fillSpans(chart, operation.pieces, LATE, top + height - 2, 2);
  if (operation.fixed) fillSpans(chart, operation.pieces, INK, top, 3);
  if (!chart.changes?.moved.has(operation)) return;
  const [left, width] = extent(view, operation.pieces[0]);
  if (width < 16 && chart.changes.moved.size > FEW_MOVES) return;
  const size = Math.min(width, 7);
  context.fillStyle = MOVED;
  context.beginPath();
  context.moveTo(left, top);
  context.lineTo(left + size, top);
  context.lineTo(left, top + 7);
  context.fill();
}

/** The whole id if it fits, else without a prefix such as "PO-", else its beginning. */
function paintLabel({ context, view }, operation, id, middle) {
  if ((operation.end - operation.start) * view.scale < 14) return;
  let [left, room] = [0, 0];
  for (const piece of overlapping(operation.pieces, view.from, view.to)) {
    const from = Math.max(view.x(piece.start), view.left);
    if (view.x(piece.end) - from - 7 > room) [left, room] = [from, view.x(piece.end) - from - 7];
  }
  const short = id.replace(/^\p{L}+[-_/ ](?=\d\d)/u, "");
  const cut = room >= 28 && `${short.slice(0, Math.floor(room / 7) - 1)}…`;
  const label = [id, short, cut].find((text) => text && context.measureText(text).width <= room);
  context.fillStyle = INK;
  if (label) context.fillText(label, left + 4, middle + 0.5);
}

function paintDueDate({ context, view }, { job, index }) {
  if (job.due == null) return;
  const [x, middle] = [view.x(job.due), view.y(index) + view.rowHeight / 2];
  context.fillStyle = job.late ? LATE : INK;
  if (job.late) {
    const [left, width] = extent(view, { start: job.due, end: job.completion });
    context.fillRect(left, view.y(index + 1) - 4, width, 1);
  }
  context.beginPath();
  for (const [right, down] of [
    [0, -6],
    [5, 0],
    [0, 6],
    [-5, 0],
  ])
    context.lineTo(x + right, middle + down);
  context.fill();
}

/** Links an order's operations, and shows where they were in the schedule that this one is compared with. */
function paintRoute(chart, job) {
  const { context, view } = chart;
  const middle = (operation) => view.y(chart.rowOf(operation)) + view.rowHeight / 2;
  context.strokeStyle = INK;
  context.lineWidth = 1;
  context.beginPath();
  job.operations.slice(1).forEach((next, index) => {
    const previous = job.operations[index];
    const [from, to] = [view.x(previous.end), view.x(next.start)];
    const bend = Math.min(12, (to - from) / 2);
    context.moveTo(from, middle(previous));
    context.lineTo(from + bend, middle(previous));
    context.lineTo(from + bend, middle(next));
    context.lineTo(to, middle(next));
  });
  context.stroke();
  for (const operation of job.operations) {
    outline(chart, operation, INK, 1);
    const before = chart.changes?.moved.get(operation);
    if (!before) continue;
    context.setLineDash([3, 2]);
    outline(chart, before, MOVED, 1.5);
    context.setLineDash([]);
  }
}

function outline(chart, operation, colour, lineWidth) {
  const { context, view } = chart;
  const row = chart.rowOf(operation);
  if (row === undefined) return;
  const [left, width] = extent(view, operation);
  const [top, height] = band(view, row);
  context.strokeStyle = colour;
  context.lineWidth = lineWidth;
  context.beginPath();
  context.roundRect(left - 0.5, top - 0.5, Math.max(width, 4), height + 1, 3);
  context.stroke();
}
