// How wide a text is in Arial, or a font with its widths. A table in place of the browser's measuring makes figures the same everywhere.

export const FONT = 'Arial, Helvetica, "Liberation Sans", Arimo, sans-serif';
export const FONT_SIZE = 12;

/** In hundredths of the font size, as Arimo has them. */
const BY_WIDTH: readonly (readonly [number, string])[] = [
  [19, "'"],
  [22, 'ijl'],
  [28, ' !,./:;I[\\]ft|'],
  [34, '()-`r{}"*'],
  [50, 'Jcksvxyz^'],
  [56, '#$0123456789?L_abdeghnopqu'],
  [58, '+<=>~−×'],
  [61, 'FTZ'],
  [67, '&ABEKPSVXY'],
  [72, 'CDHNRUw'],
  [78, 'GOQ'],
  [83, 'Mm'],
  [92, '%W'],
  [100, '…@'],
];
const WIDTHS = new Map(
  BY_WIDTH.flatMap(([width, characters]) => [...characters].map((character) => [character, width])),
);
/** From here on are East Asian scripts and pictures, which are square. */
const FIRST_SQUARE = 0x2e80;

export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text)
    width +=
      WIDTHS.get(character) ??
      WIDTHS.get(character.normalize('NFD')[0]) ??
      ((character.codePointAt(0) ?? 0) < FIRST_SQUARE ? 64 : 100);
  return (width * size) / 100;
}

export const widest = (texts: readonly string[], size?: number): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);

/** Shortens in the middle, because names tend to differ at their ends. */
export function fitText(text: string, width: number, size = FONT_SIZE): string {
  const characters = [...text];
  let fitted = text;
  for (let keep = Math.min(characters.length - 1, 120); keep > 2 && textWidth(fitted, size) > width; keep--) {
    fitted = `${characters.slice(0, Math.ceil(keep / 2)).join('')}…${characters.slice(-Math.floor(keep / 2)).join('')}`;
  }
  return fitted;
}

/** Breaks between words; a word that is too long alone is shortened. */
export function wrapText(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(fitText(word, width, size));
  }
  return lines;
}
