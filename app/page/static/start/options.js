// The form that settles what a file leaves open, and reads it again.

import { el, field, select } from "../ui/dom.js";
import { faultLine } from "../ui/notices.js";
import { ROLES, columnMap, splitPair } from "./columns.js";
import { shopChoices } from "./sources.js";

const OPTIONS = {
  start: { label: "The plan starts at", type: "datetime-local" },
  time_zone: {
    label: "Time zone",
    values: Object.fromEntries(["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => [zone, zone])),
  },
  time_unit: {
    label: "Plain numbers are",
    values: { second: "Seconds", minute: "Minutes", hour: "Hours", day: "Days" },
  },
  date_order: { label: "Dates are written", values: { dmy: "Day first", mdy: "Month first", ymd: "Year first" } },
  decimal: { label: "The decimal mark is", values: { point: "A point: 1.5", comma: "A comma: 1,5" } },
  clock: { label: "1:30 means", values: { "h:mm": "Hours and minutes", "m:ss": "Minutes and seconds" } },
  priority_order: { label: "Urgent orders have", values: { high_first: "High numbers", low_first: "Low numbers" } },
  base: { label: "Machines and shifts from" },
  sheet: { label: "Sheet" },
  encoding: { label: "Text encoding" },
  format: { label: "Format" },
  name: { label: "Name of the shop" },
  columns: { label: "Columns, as role:header" },
};

/** `query` is that of the last reading, which gave the `instance` or the `faults`. `onread` gets the next query. */
export function readingOptions({ query, instance, faults, stored }, onread) {
  // A parameter is asked for once, however many cells need it; only `columns` settles several things.
  const topic = ({ parameter, choices }) => (parameter === "columns" ? `columns ${choices}` : parameter);
  const questions = [
    ...Map.groupBy(
      faults.filter((fault) => fault.parameter),
      topic,
    ).values(),
  ].map(([first]) => first);
  const columns = Object.keys(instance?.columns ?? {}).length > 0 && columnMap(instance);

  function control(name, choices, required) {
    const { label = name, type, values = {} } = OPTIONS[name] ?? {};
    const offered =
      name === "base"
        ? shopChoices(stored)
        : (choices ?? Object.keys(values)).map((value) => [value, values[value] ?? value]);
    if (!offered.length && name !== "base")
      return field(label, el("input", { name, type, required, value: query[name] }));
    return field(
      label,
      select({ name, required }, [["", required ? "Choose…" : "As the file says"], ...offered], query[name]),
    );
  }

  function onsubmit(event) {
    event.preventDefault();
    const data = new FormData(event.target);
    // Of a role's pairs the last wins, so the earlier mapping goes first.
    const pairs = [data.get("columns"), ...data.getAll("pair"), ...(columns ? columns.changes() : [])];
    data.delete("pair");
    onread({ ...Object.fromEntries(data), columns: pairs.filter(Boolean).join(",") });
  }

  const question = (fault) =>
    el(
      "div.question",
      el("p", faultLine(fault)),
      fault.parameter === "columns" ? columnQuestion(fault) : control(fault.parameter, fault.choices, true),
    );
  const others = Object.keys(OPTIONS).filter(
    (name) => name === "columns" || !questions.some(({ parameter }) => parameter === name),
  );
  return el(
    "form.stack",
    { onsubmit },
    questions.map(question),
    columns?.node,
    el(
      "details",
      el("summary", "More ways to read it"),
      el(
        "div.fields",
        others.map((name) => control(name)),
      ),
    ),
    el("div.choices", el(instance ? "button" : "button.primary", "Read again")),
  );
}

function columnQuestion({ choices }) {
  if (!choices?.length) return field("Column, as role:header", el("input", { name: "pair", pattern: "\\w+:.*" }));
  const pairs = choices.map(splitPair);
  const oneRole = pairs.every(([role]) => role === pairs[0][0]);
  const wording = ([role, header]) => (oneRole ? header || "None" : `${header || "No column"} as ${ROLES[role]}`);
  const list = select({ name: "pair", required: true }, [
    ["", "Choose…"],
    ...choices.map((choice, index) => [choice, wording(pairs[index])]),
  ]);
  return field(oneRole ? `${ROLES[pairs[0][0]]} column` : "Read", list);
}
