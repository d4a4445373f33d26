/** "12,345.6", the same in every locale. */
export function figure(value: number, decimals = 0): string {
  const [whole, fraction] = value.toFixed(decimals).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** "2:05", or "1:02:05" from an hour on. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  const padded = (value: number): string => String(value % 60).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes)}`}:${padded(whole)}`;
}

export const shortened = (content: string, most: number): string => {
  const characters = [...content];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : content;
};
