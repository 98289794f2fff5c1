// A figure for export: dark on white and with its title, whatever the page's theme.

import type { FigureStyle } from '../core/output/project/display.ts';
import { blankSvg, label, node } from '../figures/canvas.ts';
import type { Figure, Points } from '../figures/figure.ts';
import { type FramedDrawing, drawFramed } from '../figures/framing.ts';
import { FONT_SIZE, wrapText } from '../figures/text-width.ts';

const INK = '#1a1a1a';
const PADDING = 16;
const TITLE = { size: 15, line: 19, gap: 11 };
/** A figure narrower than this, before scaling, has no room for its axes. The font is then smaller than was asked for. */
const LEAST_WIDTH = 260;
const PIXELS_PER_POINT = 96 / 72;
export const PIXELS_PER_MM = 96 / 25.4;
export const USUAL_FONT_POINTS = FONT_SIZE / PIXELS_PER_POINT;

export const fullTitle = ({ title }: Figure, subject?: string): string =>
  subject ? `${title}: ${subject}` : title;

/** `subject`, such as the comparison's name, follows the title. The `points` returned are in the coordinates of the picture's view box. */
export function drawStandalone(figure: Figure, subject?: string, style: FigureStyle = {}): FramedDrawing {
  const title = style.title ?? fullTitle(figure, subject);
  const outer = style.width ? style.width * PIXELS_PER_MM : (figure.isWide ? 860 : 600) + 2 * PADDING;
  // Figures are drawn with one font size. For a larger font, the figure is drawn smaller and scaled up.
  const scale = Math.min((style.fontSize ?? USUAL_FONT_POINTS) / USUAL_FONT_POINTS, outer / LEAST_WIDTH);
  const width = outer / scale;
  const lines = wrapText(title, width - 2 * PADDING, TITLE.size);
  const top = PADDING + (lines.length > 0 ? lines.length * TITLE.line + TITLE.gap : 0);
  const wantedHeight = style.height && (style.height * PIXELS_PER_MM) / scale - top - PADDING;
  const { svg, points, axes } = drawFramed(figure, width - 2 * PADDING, {
    x: style.x,
    y: style.y,
    height: wantedHeight,
  });
  const height = Number(svg.getAttribute('height')) + top + PADDING;
  const inherited = { fill: 'currentColor', 'text-anchor': svg.getAttribute('text-anchor') ?? 'start' };
  const whole = blankSvg(
    width,
    height,
    node('title', {}, title || figure.title),
    node('rect', { width, height, fill: '#ffffff' }),
    ...lines.map((line, at) =>
      label(line, PADDING, PADDING + 8 + at * TITLE.line, 'start', { 'font-size': TITLE.size }),
    ),
    node('g', { transform: `translate(${PADDING},${top})`, ...inherited }, ...svg.childNodes),
  );
  for (const [side, size] of Object.entries({ width, height }))
    whole.setAttribute(side, String(Math.round(size * scale * 100) / 100));
  // Not every program that opens an SVG knows `currentColor`.
  for (const paint of ['fill', 'stroke'])
    for (const part of whole.querySelectorAll(`[${paint}="currentColor"]`)) part.setAttribute(paint, INK);
  const moved: Points | undefined = points && {
    ...points,
    x: points.x.map((x) => x + PADDING),
    y: points.y.map((y) => y + top),
  };
  return { svg: whole, points: moved, axes };
}

/** Control characters and lone surrogates become spaces, because XML cannot hold them. */
const escaped = (text: string): string =>
  text
    .replace(/[\p{Cs}\ufffe\uffff]|(?![\t\n])\p{Cc}/gu, ' ')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** With the attributes in order, so that every DOM gives the same text. */
function markupOf(part: Node, namespace = ''): string {
  if (part.nodeType !== part.ELEMENT_NODE) return escaped(part.textContent ?? '');
  const element = part as Element;
  const attributes = [...element.attributes].map(({ name, value }) =>
    name.startsWith('xmlns') ? '' : ` ${name}="${escaped(value)}"`,
  );
  const inner = [...element.childNodes].map((child) => markupOf(child)).join('');
  return `<${element.localName}${namespace}${attributes.sort().join('')}${inner ? `>${inner}</${element.localName}>` : '/>'}`;
}

export const svgText = (svg: SVGSVGElement): string => markupOf(svg, ' xmlns="http://www.w3.org/2000/svg"');
