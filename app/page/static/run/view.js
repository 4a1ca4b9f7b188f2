// A run: its figures, its front or its curve, the Gantt chart and the details beside it.

import { GanttCard } from "../gantt/card.js";
import { get } from "../service/api.js";
import { hasEnded } from "../service/events.js";
import { el, fill } from "../ui/dom.js";
import { attempt, notice } from "../ui/notices.js";
import { Curve } from "./curve.js";
import { figures } from "./figures.js";
import { Front } from "./front.js";
import { Header } from "./header.js";
import { Inspector } from "./inspector.js";
import { Results } from "./results.js";
import { runName } from "./status.js";

export async function runView(main, signal, runId, scheduleId) {
  const results = new Results(await get(`v1/runs/${runId}`, { signal }), scheduleId, signal);
  const { objectives } = results.run.request;
  let selectedId = null;

  function select(id, zoom) {
    selectedId = id;
    showSchedule();
    if (id && zoom) gantt.chart.frame(results.plan.jobById.get(id));
  }

  async function pick(id) {
    history.replaceState(null, "", `#/runs/${runId}/${id}`);
    await attempt(messages, () => results.pick(id));
  }

  const messages = el("div");
  const condition = el("div");
  const header = new Header(results.run, messages);
  const strip = el("dl.card.figures");
  const front = results.isFront && new Front(objectives, pick, signal);
  const curve = !front && new Curve(signal);
  const gantt = new GanttCard((id) => select(id, false), signal);
  const inspector = new Inspector((id) => select(id, true));
  const board = el(
    "div.board",
    { hidden: true },
    strip,
    front?.node,
    gantt.node,
    el("div.side", curve?.node, inspector.node),
  );

  function showRun() {
    const { run, plan, connected } = results;
    header.show(results);
    fill(condition, conditionOf(run, plan, connected));
    if (plan && curve) curve.show(run, plan.clock);
  }

  function showSchedule() {
    const { plan, changes, baseline } = results;
    const selected = plan.jobById.get(selectedId);
    gantt.show(plan, selected, changes);
    inspector.show(plan, selected, changes, baseline);
  }

  results.addEventListener("run", showRun);
  results.addEventListener("plan", () => {
    const { plan, points, changes } = results;
    board.hidden = false;
    fill(strip, figures(plan, objectives, changes));
    if (front) front.show(points, plan.clock, plan.id, changes?.before.id);
    showRun();
    showSchedule();
  });

  document.title = `${runName(results.run)} · Headrace`;
  fill(main, el("div.run", header.node, messages, condition, board));
  showRun();
  if (results.run.replan_of) {
    const { warnings } = await get(`v1/instances/${results.run.instance_id}`, { signal });
    if (warnings.length) messages.before(notice("warning", "Notes on this replan", warnings));
  }
  await attempt(messages, () => results.watch());
}

function conditionOf(run, plan, connected) {
  if (!connected) return notice("warning", "The service cannot be reached. The run is not lost; trying again…");
  if (run.status === "failed") return notice("error", "The run failed", [run.error]);
  if (plan) return null;
  if (run.best) return el("p.empty", "Loading the schedule…");
  if (hasEnded(run)) return el("p.empty", "This run was stopped before it had a schedule.");
  return el("p.empty", run.status === "queued" ? "Waiting for a worker…" : "Looking for a first schedule…");
}
