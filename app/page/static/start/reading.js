// What the service made of a file: its size, its warnings, and its first orders.

import { Clock } from "../schedule/clock.js";
import { get } from "../service/api.js";
import { el, facts, fill } from "../ui/dom.js";
import { attempt, notice } from "../ui/notices.js";
import { table } from "../ui/table.js";
import { count, number } from "../ui/words.js";

const FORMATS = {
  json: "JSON",
  orlib: "OR-Library",
  fjs: "Brandimarte",
  taillard: "Taillard",
  csv: "CSV",
  tsv: "TSV",
  xlsx: "Excel",
};
const PREVIEW = { orders: 4, steps: 8, mostOperations: 20_000 };

export function readingSummary(instance, signal) {
  const clock = new Clock(instance);
  const preview = el("div.scroll.preview");
  if (instance.operation_count <= PREVIEW.mostOperations) {
    attempt(preview, async () =>
      fill(preview, firstOrders(await get(`v1/instances/${instance.id}/definition`, { signal }), clock)),
    );
  }
  return [
    el(
      "div.counts",
      facts([
        ["Orders", number(instance.job_count)],
        ["Operations", number(instance.operation_count)],
        ["Machines", number(instance.machine_count)],
        instance.format && ["Format", FORMATS[instance.format]],
        ["Unit", clock.unit ?? "none"],
        [clock.dated ? `Start, ${clock.zone}` : "Start", clock.dated ? clock.at(0) : "no date"],
      ]),
    ),
    instance.warnings.length > 0 && notice("warning", count(instance.warnings.length, "warning"), instance.warnings),
    preview,
  ];
}

function firstOrders({ jobs }, clock) {
  const step = (operation) => {
    const options = operation.options ?? [operation];
    return el(
      "span.chip",
      options.map(({ machine }) => machine).join(" / "),
      el("small", clock.span(options[0].duration)),
    );
  };
  const columns = [
    { title: "First orders", cell: (job) => el("b", job.id) },
    jobs.some((job) => job.due != null) && {
      title: "Due",
      cell: ({ due }) => (typeof due === "number" ? clock.at(due) : due),
    },
    {
      title: "Route",
      cell: ({ operations }) =>
        el("div.choices", operations.slice(0, PREVIEW.steps).map(step), operations.length > PREVIEW.steps && "…"),
    },
  ];
  return table("First orders", columns.filter(Boolean), jobs.slice(0, PREVIEW.orders));
}
