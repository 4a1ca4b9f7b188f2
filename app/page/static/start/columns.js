// Which column of a table is read as what. The API takes this as `role:header` pairs.

import { el, field, select } from "../ui/dom.js";

export const ROLES = {
  job: "Order",
  line: "Line or assembly of an order",
  operation: "Operation id",
  sequence: "Position in the route",
  name: "Operation name",
  machine: "Machine",
  machine_group: "Machine group",
  alternatives: "Alternative machines",
  duration: "Duration",
  setup: "Setup time",
  time_per_piece: "Time per piece",
  teardown: "Teardown time",
  quantity: "Quantity",
  base_quantity: "Base quantity",
  unit: "Unit of time",
  lag: "Wait afterwards",
  transport: "Transport time",
  family: "Setup family",
  release: "Release date",
  due: "Due date",
  weight: "Weight",
  priority: "Priority",
  after: "After orders",
  status: "Status",
};

export const splitPair = (pair) => [pair.slice(0, pair.indexOf(":")), pair.slice(pair.indexOf(":") + 1)];

/** A list for each column of a table that was read. `changes()` gives a pair for each role that was given another header. */
export function columnMap({ columns, ignored_columns }) {
  const roles = [["", "(ignored)"], ...Object.entries(ROLES)];
  const read = [...Object.entries(columns), ...ignored_columns.map((header) => ["", header])];
  const lists = read.map(([role, header]) => ({ header, list: select({ onchange: takeRole }, roles, role) }));

  function takeRole({ target }) {
    for (const { list } of lists) if (list !== target && list.value === target.value) list.value = "";
  }

  const headerOf = (role) => lists.find(({ list }) => list.value === role)?.header ?? "";
  return {
    node: el(
      "fieldset",
      el("legend", "Each column is read as"),
      el(
        "div.fields",
        lists.map(({ header, list }) => field(header, list)),
      ),
    ),
    changes: () =>
      Object.keys(ROLES)
        .filter((role) => headerOf(role) !== (columns[role] ?? ""))
        .map((role) => `${role}:${headerOf(role)}`),
  };
}
