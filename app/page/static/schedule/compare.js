// How a schedule differs from another of the same shop, matched by the ids of orders and operations.

/** `moved` maps each operation with another start or machine to what it was; `orders` are those that end otherwise. */
export function compare(plan, before) {
  const moved = new Map();
  for (const operation of plan.operations) {
    const was = before.find({ job: operation.job.id, operation: operation.id });
    if (was && (was.start !== operation.start || was.machine.id !== operation.machine.id)) moved.set(operation, was);
  }
  const orders = plan.jobs
    .map((job) => ({ job, was: before.jobById.get(job.id) }))
    .map(({ job, was }) => ({ job, was, shift: was ? job.completion - was.completion : Infinity }))
    .filter(({ shift }) => shift !== 0)
    .sort((one, other) => Math.abs(other.shift) - Math.abs(one.shift));
  return {
    before,
    moved,
    orders,
    rerouted: [...moved].filter(([operation, was]) => operation.machine.id !== was.machine.id).length,
    removed: before.jobs.filter((job) => !plan.jobById.has(job.id)),
  };
}
