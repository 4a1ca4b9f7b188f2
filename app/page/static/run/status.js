// A run's state in words.

import { el } from "../ui/dom.js";

const STATES = {
  queued: "Queued",
  running: "Searching",
  succeeded: "Finished",
  failed: "Failed",
  cancelled: "Stopped",
};

export const badge = ({ status, optimal }) => el(`span.badge.${status}`, optimal ? "Optimal" : STATES[status]);
export const runName = (run) => run.instance_name ?? "Unnamed shop";
