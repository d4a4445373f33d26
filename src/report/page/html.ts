import { element, escapeMarkup, type Attributes } from "../svg/markup.js";

/** An element that holds plain text. */
export const words = (name: string, content: string, attributes: Attributes = {}): string =>
  element(name, attributes, escapeMarkup(content));

/** An element that HTML gives no end tag, such as `input`. */
export const voidElement = (name: string, attributes: Attributes): string =>
  element(name, attributes).slice(0, -`</${name}>`.length);

export const card = (id: string, heading: string, ...children: readonly string[]): string =>
  element("section", { id, class: "card" }, words("h2", heading), ...children);

/** The first cell of each row heads it. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const head = element("tr", {}, ...header.map((cell) => words("th", cell, { scope: "col" })));
  const body = rows.map(([first, ...rest]) =>
    element("tr", {}, words("th", first, { scope: "row" }), ...rest.map((cell) => words("td", cell))),
  );
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
}
