// Why operations start when they do, and why an order is late, in words.

// Each cause alone, and where the end of another order's operation let this one go ahead.
const CAUSES = {
  job: ["after its previous operation", "after the end of order "],
  machine: ["once the machine was free", "behind order "],
  setup: ["after a setup", "after a setup, behind order "],
  closed: ["once the machine was open", "once the machine was open, behind order "],
  release: ["at the order's release"],
  not_before: ["as the plan begins"],
  held: ["at its place in the earlier plan"],
};

/** What let an operation start, as text and elements. `mention` turns another order into one of those. */
export function waitInWords({ fixed, waitedFor, waitedOn, job }, mention = ({ id }) => id) {
  if (fixed) return "fixed";
  if (!waitedFor) return "without waiting";
  const [alone, beforeOrder] = CAUSES[waitedFor];
  return beforeOrder && waitedOn && waitedOn.job !== job ? [beforeOrder, mention(waitedOn.job)] : alone;
}

const USES = {
  work: { label: "Work" },
  queue: { label: "Queueing for machines", loss: "queueing for machines" },
  setup: { label: "Setups", loss: "waiting for setups" },
  closed: { label: "Closed time", loss: "waiting over closed time" },
  parts: { label: "Orders it comes after", loss: "waiting for the orders it comes after" },
  lag: { label: "Lags", loss: "in lags, such as cooling or transport" },
  held: { label: "Held in place", loss: "keeping its place in the earlier plan" },
  past: { label: "Lost already", loss: "before this plan began, or around fixed work" },
};

/** The time from an order's release to its completion, split by what it went on. */
export function timeSpent({ operations, waits, release, after }, { jobById, notBefore }) {
  const spent = {
    work: 0,
    queue: waits.machine,
    setup: waits.setup,
    closed: waits.closed,
    parts: 0,
    lag: 0,
    held: waits.held,
    past: 0,
  };
  const partsDone = after.reduce((latest, id) => Math.max(latest, jobById.get(id).completion), -Infinity);
  // The API splits the time from when each free operation was ready. What is left is the time until then.
  let counted = Math.min(release, operations[0].start);
  const countUntil = (time, kind) => {
    spent[kind] += Math.max(0, time - counted);
    counted = Math.max(counted, time);
  };
  for (const { start, end, work, wait, fixed } of operations) {
    countUntil(partsDone, "parts");
    countUntil(fixed ? end - work : notBefore, "past");
    if (!fixed) countUntil(start - wait, "lag");
    spent.work += work;
    counted = end;
  }
  return Object.entries(spent)
    .filter(([, time]) => time > 1e-4)
    .map(([kind, time]) => ({ kind, time, ...USES[kind] }));
}

/** Sentences that say why a late order is late; `spent` is its `timeSpent`. */
export function whyLate(job, spent, clock) {
  const work = spent.find(({ kind }) => kind === "work")?.time ?? 0;
  const allowed = job.due - job.release;
  const worstLoss = greatest(
    spent.filter(({ loss }) => loss),
    ({ time }) => time,
  );
  const worstWait = greatest(
    job.operations.filter(({ wait }) => wait > 0),
    ({ wait }) => wait,
  );
  return [
    allowed <= 0 && "It was overdue at its release.",
    allowed > 0 && `It had ${clock.span(allowed)} from release to due date, for ${clock.span(work)} of work.`,
    worstLoss && `It loses ${clock.span(worstLoss.time)} ${worstLoss.loss}.`,
    worstWait && `Its longest wait is for machine ${worstWait.machine.id}.`,
  ].filter(Boolean);
}

const greatest = (items, size) => items.reduce((best, item) => (size(item) > size(best) ? item : best), items[0]);
