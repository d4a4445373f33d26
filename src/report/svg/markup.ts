/** An attribute that is undefined is left out. */
export type Attributes = Readonly<Record<string, string | number | undefined>>;

export const FONT_FAMILY = "Inter, system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";

/** Makes any text safe in XML and HTML, as content or in an attribute. Characters that XML forbids become "�". */
export const escapeMarkup = (content: string): string =>
  content
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");

/** Drops the digits that no picture shows. */
export const rounded = (value: number, decimals = 2): number => Math.round(value * 10 ** decimals) / 10 ** decimals;

/** An SVG, HTML or XML element. Attributes are escaped here; children are markup already. */
export function element(name: string, attributes: Attributes = {}, ...children: readonly string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? rounded(value) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join("")}>${children.join("")}</${name}>`;
}

export const text = (content: string, attributes: Attributes = {}): string =>
  element("text", attributes, escapeMarkup(content));

/** A whole SVG file on white paper, with round line ends. */
export function svgDocument(width: number, height: number, title: string, ...children: readonly string[]): string {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    "font-family": FONT_FAMILY,
    "font-size": 13,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  const head = [element("title", {}, escapeMarkup(title)), element("rect", { width, height, fill: "#ffffff" })];
  return `${element("svg", attributes, ["", ...head, ...children, ""].join("\n"))}\n`;
}
