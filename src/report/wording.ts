/** A simulated clock begins in 1970, and tells no date. */
export const FIRST_REAL_DATE_S = 1e9;

/** "12,345.6", the same in every locale. */
export function figure(value: number, decimals = 0): string {
  const [whole, fraction] = value.toFixed(decimals).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** Rounds down, so that a small miss never reads as 100%. */
export const shortOfAll = (share: number): string => figure(Math.floor(1000 * share) / 10, 1);

/** A millionth of a deck is rounding. */
export const sensedPercent = (share: number): string => (share > 1 - 1e-6 ? "100" : shortOfAll(share));

/** "2:05", or "1:02:05" from an hour on. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  const padded = (value: number): string => String(value % 60).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes)}`}:${padded(whole)}`;
}

/** "45 s", "12 min 30 s" or "2 h 5 min". Unlike "7:52", it cannot be taken for a time of day. */
export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const [large, small, units] =
    whole < 3600
      ? [whole / 60, whole % 60, ["min", "s"]]
      : [Math.round(whole / 60) / 60, Math.round(whole / 60) % 60, ["h", "min"]];
  return `${Math.floor(large)} ${units[0]}${small > 0 ? ` ${small} ${units[1]}` : ""}`;
}

export const shortened = (content: string, most: number): string => {
  const characters = [...content];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : content;
};
