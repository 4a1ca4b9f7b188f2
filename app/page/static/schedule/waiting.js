// Why operations start when they do, and why an order is late, in words.

const CAUSES = {
  job: ({ job, waitedOn }) => (!waitedOn || waitedOn.job === job ? "after its previous operation" : "after order"),
  machine: ({ machine }) => `once ${machine.id} was free of`,
  setup: ({ machine }) => `once ${machine.id} was set up`,
  closed: ({ machine }) => `once ${machine.id} was open`,
  release: () => "at the order's release",
  not_before: () => "as the plan begins",
  held: () => "at its place in the earlier plan",
};

/** What let an operation start, as text and elements. `mention` turns another order into one of those. */
export function waitInWords(operation, mention = (job) => job.id) {
  if (operation.fixed) return "fixed";
  const { waitedFor, waitedOn, job } = operation;
  if (!waitedFor) return "without waiting";
  const words = CAUSES[waitedFor](operation);
  const names = waitedFor === "machine" || (waitedFor === "job" && waitedOn && waitedOn.job !== job);
  if (names) return [words, " ", waitedOn ? mention(waitedOn.job) : "other work"];
  return waitedOn && waitedOn.job !== job ? [words, ", following ", mention(waitedOn.job)] : words;
}

/** The time from an order's release to its completion, split by what it went on. */
export function timeSpent({ operations, waits, release, completion }) {
  const parts = [
    ["work", "Work", operations.reduce((sum, { work }) => sum + work, 0)],
    ["queue", "Queueing for machines", waits.machine],
    ["setup", "Setups", waits.setup],
    ["closed", "Closed time", waits.closed],
    ["held", "Held in place", waits.held],
  ];
  const rest = completion - Math.min(release, operations[0].start) - parts.reduce((sum, part) => sum + part[2], 0);
  return [...parts, ["rest", "Lags, other orders, the past", rest]]
    .filter(([, , time]) => time > 1e-3)
    .map(([kind, label, time]) => ({ kind, label, time }));
}

/** Sentences that say why a late order is late. */
export function whyLate(job, clock) {
  const spent = timeSpent(job);
  const work = spent.find(({ kind }) => kind === "work")?.time ?? 0;
  const allowed = job.due - job.release;
  const worstLoss = greatest(spent.filter(({ kind }) => kind !== "work"), ({ time }) => time);
  const worstWait = greatest(job.operations.filter(({ wait }) => wait > 0), ({ wait }) => wait);
  return [
    allowed <= 0 && "It was due before its release.",
    allowed > 0 && `It had ${clock.span(allowed)} from release to due date, for ${clock.span(work)} of work.`,
    worstLoss && `Its largest loss is ${worstLoss.label.toLowerCase()}: ${clock.span(worstLoss.time)}.`,
    worstWait && `It waits longest at ${worstWait.machine.id}, ${clock.span(worstWait.wait)}.`,
  ].filter(Boolean);
}

const greatest = (items, size) => items.reduce((best, item) => (size(item) > size(best) ? item : best), items[0]);
