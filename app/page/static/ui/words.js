// Numbers and counts as they are shown.

const NUMBER = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 2 });

export const number = (value) => NUMBER.format(value);
export const percent = (share) => `${(100 * share).toFixed(Math.abs(share) < 0.1 ? 1 : 0)}%`;
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
export const signed = (value, format) => `${value < 0 ? "−" : "+"}${format(Math.abs(value))}`;

/** A moment of the service's own life, such as when a run was made, on the reader's clock. */
export const moment = (timestamp) =>
  new Date(timestamp).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
