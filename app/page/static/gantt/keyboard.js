// The keyboard on the chart: the arrows walk from operation to operation, as the pointer would.

export const KEYS =
  "Arrows: next operation. Enter: select its order. Shift+arrows: pan. Plus, minus, 0: zoom. Escape: clear.";

export function listenToKeyboard(chart) {
  const { view } = chart;

  const firstInView = () =>
    chart.rows
      .slice(Math.floor(view.scroll / view.rowHeight))
      .map((row) => row.operations.find((operation) => operation.end > view.from))
      .find(Boolean);

  function along(step) {
    const { operations } = chart.rows[chart.rowOf(chart.pointed)];
    return operations[operations.indexOf(chart.pointed) + step];
  }

  function across(step) {
    const distance = (operation) => Math.abs(operation.start - chart.pointed.start);
    for (let row = chart.rowOf(chart.pointed) + step; chart.rows[row]; row += step) {
      const { operations } = chart.rows[row];
      if (operations.length) return operations.reduce((best, next) => (distance(next) < distance(best) ? next : best));
    }
  }

  function walk(direction, step) {
    const operation = chart.pointed ? direction(step) : firstInView();
    if (operation) chart.visit(operation);
  }

  const sideways = (step) => (event) =>
    event.shiftKey ? chart.move(() => view.pan((step * view.width) / 5)) : walk(along, step);
  const zoom = (factor) => () =>
    chart.move(() => view.zoom(factor, chart.pointed ? view.x(chart.pointed.start) : undefined));
  const actions = {
    ArrowLeft: sideways(-1),
    ArrowRight: sideways(1),
    ArrowUp: () => walk(across, -1),
    ArrowDown: () => walk(across, 1),
    "+": zoom(1.6),
    "=": zoom(1.6),
    "-": zoom(1 / 1.6),
    0: () => chart.move(() => view.fit()),
    Enter: () => chart.pointed && chart.onselect(chart.pointed.job.id),
    Escape: () => {
      chart.point(null);
      chart.onselect(null);
    },
  };

  chart.scroller.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key](event);
  });
  chart.scroller.addEventListener("blur", () => chart.point(null));
}
