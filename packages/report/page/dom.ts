type Attributes = Record<string, string | number>;
type Child = Node | string;

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

/** Strings become text nodes, so no name from a trace is ever read as markup. */
function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes,
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  return fill(document.createElement(name), attributes, children);
}

export function svg(name: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

export function row(cells: readonly Child[], name: "td" | "th" = "td"): HTMLTableRowElement {
  return html("tr", {}, ...cells.map((cell) => html(name, {}, cell)));
}

export function table(header: readonly string[], rows: readonly HTMLTableRowElement[]): HTMLTableElement {
  return html("table", {}, html("thead", {}, row(header, "th")), html("tbody", {}, ...rows));
}
