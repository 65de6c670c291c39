// Building the page. Strings only ever become text nodes, so nothing from a program can turn into markup.
import { SVG_NAMESPACE, type SvgElement } from "../../explain/svg/element.ts";

export type Child = Node | string | false | undefined;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function button(text: string, onclick: () => void, className = ""): HTMLButtonElement {
  return html("button", { type: "button", onclick, className }, text);
}

export function svg({ tag, attributes, children }: SvgElement): SVGElement {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  for (const child of children) element.append(typeof child === "string" ? child : svg(child));
  return element;
}

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function showNotice(text: string): void {
  const notice = byId("notice");
  const [message, dismiss] = Array.from(notice.children) as HTMLElement[];
  message.textContent = text;
  notice.hidden = false;
  dismiss.onclick = () => {
    notice.hidden = true;
  };
}
