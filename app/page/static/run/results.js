// Keeps up with a run: its state, its front, and the schedule that is shown.

import { compare } from "../schedule/compare.js";
import { toPlan } from "../schedule/plan.js";
import { get } from "../service/api.js";
import { follow, hasEnded, isPassing, pause } from "../service/events.js";

const LEAST_PAUSE_MS = 300;

/** Tells of news with the events "run" and "plan". */
export class Results extends EventTarget {
  plan = null;
  points = [];
  /** How `plan` differs from the schedule that `baseline` names, if there is one to compare with. */
  changes = null;
  baseline = null;
  connected = true;
  /** Whether the run has ended and `plan` is one of its final schedules. */
  settled = false;
  #signal;
  #pickedId;
  #before = null;
  #requests = 0;

  constructor(run, pickedId, signal) {
    super();
    [this.run, this.#pickedId, this.#signal] = [run, pickedId, signal];
    this.isFront = run.request.objectives.length > 1;
  }

  /** Resolves once the run has ended and its last results are shown. */
  async watch() {
    if (this.run.replan_of) {
      this.#before = await this.#fetchPlan(`v1/schedules/${this.run.replan_of}`).catch(unlessGone);
      this.baseline = "the plan before";
    }
    const end = this.#followRun();
    await Promise.all([end, this.#followSchedules(end)]);
    this.settled = true;
    this.dispatchEvent(new Event("run"));
  }

  /** Shows a point of the front, compared with the one that was shown. */
  async pick(id) {
    if (id === this.plan.id) return;
    const shown = this.plan;
    this.#pickedId = id;
    await this.#load(`v1/schedules/${id}`, () => {
      this.#before = shown;
      this.baseline = "the schedule shown before";
    });
  }

  async #followRun() {
    if (hasEnded(this.run)) return;
    for await (const run of follow(this.run.id, this.#signal)) {
      this.connected = run !== null;
      this.run = run ?? this.run;
      this.dispatchEvent(new Event("run"));
    }
  }

  // One request at a time, and the longer it takes the longer the pause: a large shop must not flood the service.
  async #followSchedules(end) {
    let shown = null;
    while (!this.#signal.aborted) {
      const { run } = this;
      const began = performance.now();
      const state = this.isFront || hasEnded(run) ? run : run.best_schedule_id;
      try {
        if (run.best && state !== shown) await this.#refresh(run);
        shown = state;
        if (hasEnded(run)) return;
      } catch (error) {
        if (!isPassing(error)) throw error;
      }
      const rest = pause(Math.max(LEAST_PAUSE_MS, 3 * (performance.now() - began)));
      await (hasEnded(run) ? rest : Promise.race([rest, end]));
    }
  }

  async #refresh(run) {
    if (this.isFront) this.points = (await get(`v1/runs/${run.id}/front`, { signal: this.#signal })).points;
    const picked = this.points.some((point) => point.schedule_id === this.#pickedId);
    if ((picked ? this.#pickedId : run.best_schedule_id) === this.plan?.id) this.dispatchEvent(new Event("plan"));
    else await this.#load(picked ? `v1/schedules/${this.#pickedId}` : `v1/runs/${run.id}/schedule`);
  }

  async #load(path, beforeShowing) {
    const request = ++this.#requests;
    const plan = await this.#fetchPlan(path).catch(unlessGone); // a better point may have just replaced it
    if (!plan || request !== this.#requests) return;
    beforeShowing?.();
    this.plan = plan;
    this.changes = this.#before && compare(plan, this.#before);
    this.dispatchEvent(new Event("plan"));
  }

  async #fetchPlan(path) {
    return toPlan(await get(path, { signal: this.#signal }));
  }
}

function unlessGone(error) {
  if (error.status !== 404) throw error;
  return null;
}
