// The chart's colours. Each meaning also has a shape, which the legend shows.

export const INK = "#16252e";
export const MUTED = "#566873";
export const LINE = "#dfe6ea";
export const CLOSED = "#edf0f3";
export const LATE = "#a8321a";
export const ACCENT = "#0b6b8a";
export const MOVED = "#5b2a9d";
export const SETUP = "#aab7bf";
export const DIMMED = "#cdd7de";
export const FONT = getComputedStyle(document.documentElement).fontFamily;

// All are light enough for dark text. Shades of one hue tell neighbouring orders apart.
const ON_TIME = ["#6db8d6", "#93cde3", "#56a8cb", "#7fc9cf", "#a5c4ea"];
const TOO_LATE = ["#f4a272", "#f8bd8f", "#ee8d62", "#f6b47a", "#f3ab95"];
const MANY = [
  "#6db8d6",
  "#f4a272",
  "#8ccb9b",
  "#c5a6e0",
  "#edcd6b",
  "#ee9fb4",
  "#66c6bd",
  "#9db0ec",
  "#bfd07a",
  "#d1ae8e",
  "#a9dcee",
  "#e28f8a",
];

const pick = (colours, index) => colours[index % colours.length];

export const COLOURINGS = {
  lateness: ({ job }) => pick(job.late ? TOO_LATE : ON_TIME, job.index),
  order: ({ job }) => pick(MANY, job.index),
  machine: ({ machine }) => pick(MANY, machine.index),
  family: ({ familyIndex }) => (familyIndex < 0 ? "#c3ced5" : pick(MANY, familyIndex)),
};

export const familyColour = (index) => pick(MANY, index);

/** Diagonal stripes, or with `crossed` a mesh. */
export function stripes(context, ink, ground, crossed = false) {
  const size = crossed ? 8 : 4;
  const tile = new OffscreenCanvas(size, size).getContext("2d");
  tile.fillStyle = ground;
  tile.fillRect(0, 0, size, size);
  tile.fillStyle = ink;
  for (let step = 0; step < size; step++) {
    tile.fillRect(step, size - 1 - step, 1, 1);
    if (crossed) tile.fillRect(step, step, 1, 1);
  }
  return context.createPattern(tile.canvas, "repeat");
}
