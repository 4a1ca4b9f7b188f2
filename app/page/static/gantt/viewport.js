// Which part of the chart is in view, and how times and rows become pixels.

export const AXIS_HEIGHT = 42;
const LOWEST_ROW = 22;
const HIGHEST_ROW = 52;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export class Viewport {
  width = 0;
  height = 0;
  scroll = 0;
  rowCount = 0;
  from = 0;
  to = 1;
  #first = 0;
  #last = 1;
  #shortest = 1;

  /** The width of the column of row names. */
  get left() {
    return this.width < 560 ? 84 : 136;
  }

  get rowHeight() {
    return clamp(Math.floor((this.height - AXIS_HEIGHT) / this.rowCount), LOWEST_ROW, HIGHEST_ROW);
  }

  /** Pixels per unit of time. */
  get scale() {
    return (this.width - this.left) / (this.to - this.from);
  }

  x = (time) => this.left + (time - this.from) * this.scale;
  y = (row) => AXIS_HEIGHT + row * this.rowHeight - this.scroll;
  time = (x) => this.from + (x - this.left) / this.scale;
  row = (y) => Math.floor((y - AXIS_HEIGHT + this.scroll) / this.rowHeight);

  /** Sets how far one can pan and zoom. A view of the whole stays a view of the whole. */
  limit(first, last, shortest) {
    const whole = this.to - this.from >= 0.999 * (this.#last - this.#first);
    const margin = 0.015 * (last - first || 1);
    [this.#first, this.#last, this.#shortest] = [first - margin / 3, last + margin, shortest];
    if (whole) this.fit();
    else this.show(this.from, this.to);
  }

  fit() {
    [this.from, this.to] = [this.#first, this.#last];
  }

  show(from, to) {
    const length = clamp(to - from, this.#shortest, this.#last - this.#first);
    this.from = clamp((from + to - length) / 2, this.#first, this.#last - length);
    this.to = this.from + length;
  }

  /** Zooms in by a factor, keeping the time under `x` where it is. */
  zoom(factor, x = (this.left + this.width) / 2) {
    const allowed = Math.min(factor, (this.to - this.from) / this.#shortest);
    const pivot = this.time(Math.max(x, this.left));
    this.show(pivot - (pivot - this.from) / allowed, pivot + (this.to - pivot) / allowed);
  }

  pan(pixels) {
    const shift = pixels / this.scale;
    this.show(this.from + shift, this.to + shift);
  }
}
