// Turns an instance's times (numbers of its unit since its start) into words, in the instance's time zone.
// A "wall time" is what the shop's clock reads, held as the UTC milliseconds with the same digits.

import { number } from "../ui/words.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
const UNITS = { second: 1000, minute: MINUTE, hour: HOUR, day: DAY };

export function wallFormat(options) {
  const format = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
  return (wall) => format.format(wall).replace(",", "");
}

export const dayOf = wallFormat({ weekday: "short", day: "numeric", month: "short" });
export const hourOf = wallFormat({ hour: "2-digit", minute: "2-digit" });

export class Clock {
  #offsets = new Map();
  #zoneFormat;

  constructor({ time_unit, start, time_zone }) {
    this.unit = time_unit ?? null;
    this.unitMs = UNITS[time_unit];
    this.dated = Boolean(start && time_unit);
    this.zone = time_zone ?? "UTC";
    if (!this.dated) return;
    this.#zoneFormat = new Intl.DateTimeFormat("en-GB", { timeZone: this.zone, timeZoneName: "longOffset" });
    this.origin = /(Z|[+-]\d\d:\d\d)$/.test(start) ? Date.parse(start) : this.#instant(Date.parse(`${start}Z`));
  }

  wall(time) {
    const instant = this.origin + Math.round(time * this.unitMs);
    return instant + this.#offset(instant);
  }

  time(wall) {
    return (this.#instant(wall) - this.origin) / this.unitMs;
  }

  /** The time at this moment; only for a dated instance. */
  now() {
    return (Date.now() - this.origin) / this.unitMs;
  }

  /** "Mon 22 Mar 06:00", or the number where the instance has no dates. */
  at(time) {
    return this.dated ? `${dayOf(this.wall(time))} ${hourOf(this.wall(time))}` : number(time);
  }

  between(start, end) {
    const sameDay = this.dated && Math.floor(this.wall(start) / DAY) === Math.floor(this.wall(end) / DAY);
    return `${this.at(start)} – ${sameDay ? hourOf(this.wall(end)) : this.at(end)}`;
  }

  /** A length of time in its two largest units, such as "2 d 4 h". */
  span(length) {
    if (!this.unit || length === 0) return number(length);
    const seconds = (length * this.unitMs) / 1000;
    const split = (total, base, large, small) =>
      `${number(Math.floor(total / base))} ${large}${total % base ? ` ${total % base} ${small}` : ""}`;
    if (seconds < 60) return `${number(seconds)} s`;
    if (seconds < 600) return split(Math.round(seconds), 60, "min", "s");
    if (seconds < 3570) return `${Math.round(seconds / 60)} min`;
    if (seconds < 48 * 3600) return split(Math.round(seconds / 60), 60, "h", "min");
    return split(Math.round(seconds / 3600), 24, "d", "h");
  }

  #instant(wall) {
    return wall - this.#offset(wall - this.#offset(wall));
  }

  // Intl is too slow to ask for each tick of each frame. Clocks change on a quarter of an hour.
  #offset(instant) {
    const quarter = Math.floor(instant / (15 * MINUTE));
    if (!this.#offsets.has(quarter)) {
      const [, sign, hours = 0, minutes = 0] = this.#zoneFormat.format(instant).match(/GMT(?:([+-])(\d+):(\d+))?/);
      this.#offsets.set(quarter, (sign === "-" ? -1 : 1) * (hours * HOUR + minutes * MINUTE));
    }
    return this.#offsets.get(quarter);
  }
}
