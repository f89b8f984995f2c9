// What the two SVG pictures share: measuring their text, and saving them.

import { send } from "./host";

const INHERITED_STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linejoin",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
];

const ruler = document.createElement("canvas").getContext("2d");

/** The width of the widest line, in the font that the stylesheet gives to text in pictures. */
export function textWidth(lines: string[], size: number, weight = "normal"): number {
  if (!ruler) return 0;
  ruler.font = `${weight} ${size}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(Math.max(0, ...lines.map((line) => ruler.measureText(line).width)));
}

/**
 * Offers to save the whole of `svg` as a file that looks the same without this page. Elements of
 * the class `controls` are left out, and those of the class `moving` go back to their origin.
 */
export function savePicture(picture: "beliefs" | "waveform", svg: SVGSVGElement, width: number, height: number): void {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  svg.querySelectorAll("*").forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of INHERITED_STYLES) copies[index]?.setAttribute(name, style.getPropertyValue(name));
  });
  copy.querySelectorAll(".controls").forEach((element) => element.remove());
  copy.querySelectorAll(".moving").forEach((element) => element.removeAttribute("transform"));

  const background = document.createElementNS(svg.namespaceURI, "rect");
  setAttributes(background, { width, height, fill: getComputedStyle(document.body).backgroundColor });
  copy.prepend(background);
  copy.removeAttribute("style");
  setAttributes(copy, { width, height, viewBox: `0 0 ${width} ${height}` });
  send({ type: "save", picture, svg: new XMLSerializer().serializeToString(copy) });
}

function setAttributes(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}
