// Asks what has happened since a schedule was made, and starts the replan.

import { post } from "../service/api.js";
import { button, el, field, openDialog } from "../ui/dom.js";
import { submitting } from "../ui/notices.js";
import { REPORTS, entered, timeInput } from "./reports.js";

const MOST_SUGGESTIONS = 2000;

export function openReplan(run, plan) {
  const { clock } = plan;
  const underWay = clock.dated && clock.now() > plan.notBefore && clock.now() < plan.last;
  const now = timeInput(clock, underWay ? clock.now() : plan.notBefore);
  const freeze = timeInput(clock, null, false);
  const seconds = el("input", {
    type: "number",
    min: 0.1,
    step: "any",
    required: true,
    value: run.request.time_limit_seconds,
  });
  const reports = new Set();
  const list = el("div.stack");
  const messages = el("div");

  function add(kind) {
    const report = { list: kind.list, ...kind.fields(plan, now) };
    const drop = () => {
      reports.delete(report);
      node.remove();
    };
    const node = el(
      "fieldset",
      el("legend", kind.title),
      button("Remove", drop, { class: "link" }),
      el("div.fields", report.nodes),
    );
    reports.add(report);
    list.append(node);
    node.querySelector("input, select").focus();
  }

  async function replan() {
    const json = { now: entered(now), freeze_until: entered(freeze), time_limit_seconds: entered(seconds) };
    for (const report of reports) (json[report.list] ??= []).push(await report.read());
    location.hash = `#/runs/${(await post(`v1/schedules/${plan.id}/replan`, { json })).id}`;
  }

  const dialog = openDialog(
    "Replan",
    el(
      "form.stack",
      { onsubmit: submitting(messages, replan) },
      el(
        "p.muted",
        "Work that began before now stays where it is. ",
        clock.dated && `Times are those of ${clock.zone}.`,
      ),
      el(
        "div.fields",
        field("Now", now),
        field("Keep the plan until", freeze, "Optional."),
        field("Search time, seconds", seconds),
      ),
      list,
      el(
        "div.choices",
        REPORTS.map((kind) => button(`+ ${kind.title}`, () => add(kind))),
      ),
      el(
        "datalist",
        { id: "orders" },
        plan.jobs.slice(0, MOST_SUGGESTIONS).map(({ id }) => el("option", { value: id })),
      ),
      messages,
      el(
        "div.actions",
        button("Cancel", () => dialog.close()),
        el("button.primary", "Replan"),
      ),
    ),
  );
  dialog.classList.add("wide");
}
