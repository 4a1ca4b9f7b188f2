// What can be reported in a replan. Each kind gives its fields, and `read`, which returns its entry of the request.

import { get } from "../service/api.js";
import { button, el, field, select } from "../ui/dom.js";

export const REPORTS = [
  { title: "Breakdown", list: "downtime", fields: breakdown },
  { title: "Rush order", list: "add_jobs", fields: rushOrder },
  { title: "Cancelled order", list: "remove_jobs", fields: cancellation },
  { title: "Actual times", list: "actuals", fields: actualTimes },
];

/** A time on the shop's clock, or a number where the instance has no dates. */
export function timeInput(clock, time, required = true) {
  if (!clock.dated) return el("input", { type: "number", step: "any", required, value: time });
  const value = time == null ? null : new Date(clock.wall(time)).toISOString().slice(0, 16);
  return el("input", { type: "datetime-local", required, value });
}

/** What is entered, as the API takes it; undefined if nothing is. */
export const entered = (input) =>
  input.value === "" ? undefined : input.type === "number" ? input.valueAsNumber : input.value;

const machineSelect = ({ machines, bottleneck }) =>
  select(
    {},
    machines.map(({ id }) => [id, id]),
    bottleneck?.id,
  );

function orderInput({ jobById }, required) {
  const input = el("input", { list: "orders", required });
  input.addEventListener("input", () =>
    input.setCustomValidity(!input.value || jobById.has(input.value) ? "" : "There is no such order."),
  );
  return input;
}

function breakdown(plan, now) {
  const [machine, start, end] = [machineSelect(plan), timeInput(plan.clock), timeInput(plan.clock)];
  // Left behind in the past, it would undo work that has been done.
  const followNow = () => (start.value = now.value);
  followNow();
  now.addEventListener("input", followNow);
  start.addEventListener("input", () => now.removeEventListener("input", followNow));
  return {
    nodes: [field("Machine", machine), field("Down from", start), field("Back at", end)],
    read: () => ({ machine: machine.value, start: entered(start), end: entered(end) }),
  };
}

function rushOrder(plan) {
  const id = el("input", { required: true });
  const due = timeInput(plan.clock, null, false);
  const weight = el("input", { type: "number", min: 0, step: "any", value: 10 });
  const model = orderInput(plan, true);
  const steps = new Set();
  const stepRows = el("div.steps");

  function addStep() {
    const step = {
      machine: machineSelect(plan),
      duration: el("input", { type: "number", min: 0, step: "any", required: true }),
    };
    const drop = () => {
      steps.delete(step);
      row.remove();
      model.required = steps.size === 0;
    };
    const durationLabel = plan.clock.unit ? `Duration, ${plan.clock.unit}s` : "Duration";
    const row = el(
      "div.fields",
      field("On machine", step.machine),
      field(durationLabel, step.duration),
      button("Remove step", drop),
    );
    steps.add(step);
    stepRows.append(row);
    model.required = false;
    step.machine.focus();
  }

  async function copiedRoute() {
    if (!model.value) return [];
    const { jobs } = await get(`v1/instances/${plan.instanceId}/definition`);
    return jobs
      .find((job) => job.id === model.value)
      .operations.map((operation) => ({ ...operation, fixed: undefined }));
  }

  return {
    nodes: [
      field("Order id", id),
      field("Due", due),
      field("Weight", weight),
      field("Same route as order", model),
      button("Add a step of its own", addStep),
      stepRows,
    ],
    read: async () => ({
      id: id.value,
      due: entered(due),
      weight: entered(weight),
      operations: [
        ...(await copiedRoute()),
        ...[...steps].map(({ machine, duration }, index) => ({
          id: `rush-${index + 1}`,
          machine: machine.value,
          duration: entered(duration),
        })),
      ],
    }),
  };
}

function cancellation(plan) {
  const order = orderInput(plan, true);
  return { nodes: [field("Order", order)], read: () => order.value };
}

function actualTimes(plan) {
  const order = orderInput(plan, true);
  const operation = el("select", { required: true });
  const [start, end] = [timeInput(plan.clock), timeInput(plan.clock, null, false)];
  order.addEventListener("input", () => {
    const route = plan.jobById.get(order.value)?.operations ?? [];
    operation.replaceChildren(...route.map(({ id, title, machine }) => new Option(`${title}, ${machine.id}`, id)));
  });
  return {
    nodes: [
      field("Order", order),
      field("Operation", operation),
      field("Began", start),
      field("Ended", end, "Empty while under way."),
    ],
    read: () => ({ job: order.value, operation: operation.value, start: entered(start), end: entered(end) }),
  };
}
