// HTML from templates, in which everything is escaped that is not itself markup.

export class Markup {
  constructor(readonly text: string) {}
}
export type Part = string | number | Markup | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  return typeof part === 'object'
    ? part.map(render).join('')
    : String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const markup = (strings: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(strings.reduce((text, next, at) => text + render(parts[at - 1]) + next));

/** JSON that cannot end the script element that it stands in. */
export const jsonMarkup = (value: unknown): Markup =>
  new Markup(JSON.stringify(value).replaceAll('<', '\\u003c'));

export function table(
  kind: string,
  header: readonly string[],
  rows: readonly (readonly Part[])[],
  numberColumns: readonly number[],
): Markup {
  const classOf = (column: number): string => (numberColumns.includes(column) ? 'number' : '');
  const line = (cells: readonly Part[]): Markup =>
    markup`<tr>${cells.map((cell, at) => markup`<td class="${classOf(at)}">${cell}</td>`)}</tr>\n`;
  return markup`<div class="scroll" tabindex="0"><table class="${kind}"><thead><tr>${header.map((name, at) => markup`<th class="${classOf(at)}">${name}</th>`)}</tr></thead><tbody>${rows.map(line)}</tbody></table></div>`;
}
