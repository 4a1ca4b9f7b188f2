// What the chart says about the operation that is pointed at.

import { waitInWords } from "../schedule/waiting.js";
import { el, facts } from "../ui/dom.js";

export function details(operation, clock, changes) {
  const { job, machine, start, end } = operation;
  const before = changes?.moved.get(operation);
  return [
    el("strong", `${job.id} · ${operation.title}`),
    facts([
      ["Machine", machine.id],
      ["When", clock.between(start, end)],
      ["Work", clock.span(operation.work) + (operation.pieces.length > 1 ? ", with a pause" : "")],
      operation.setup > 0 && ["Setup", clock.span(operation.setup)],
      operation.family && ["Family", operation.family],
      ["Start", waitInWords(operation)],
      job.due != null && ["Due", `${clock.at(job.due)}, ${job.late ? `${clock.span(job.tardiness)} late` : "on time"}`],
      before && ["Was", `${before.machine.id}, ${clock.at(before.start)}`],
    ]),
  ];
}
