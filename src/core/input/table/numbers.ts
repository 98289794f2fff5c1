// Numbers as other locales and spreadsheets write them.

import { tidy } from '../../../common/text.ts';
import { columnKey } from './header.ts';

type Mark = '.' | ',';

export interface NumberStyle {
  /** A point, unless most of the file's numbers need a comma. */
  readonly mark: Mark;
  /** Whether some number leaves no doubt that the other mark groups thousands, as `1,234,567` does. */
  readonly isGrouped: boolean;
}

const MISSING = new Set(
  'na nan ndef null none nv filtered nonnumérique nd nq notdetected notquantified missing'.split(' '),
);
const BELOW_LIMIT = /^((<|below) ?l?lo[dq]|b(lq|dl|lod))$/i;
/** What R, Python and spreadsheets give as the logarithm of zero. */
const LOG_OF_ZERO = /^([-−](inf(inity)?|∞)|#(num|zahl|nombre)!)$/i;

const PLAIN = {
  '.': /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/,
  ',': /^[-+]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][-+]?\d+)?$/,
};
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ '’]\d{3})+)(?:\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[ '’]\d{3})+)(?:,\d*)?$/,
};

const otherThan = (mark: Mark): Mark => (mark === '.' ? ',' : '.');
const fits = (text: string, mark: Mark): boolean => PLAIN[mark].test(text) || GROUPED[mark].test(text);

/** Whether a cell says "no value": empty, a dash, `NA`, `#N/A`, `n. def.` and the like. */
function isMissingText(text: string): boolean {
  return (
    text.length < 20 &&
    (/^[-–—]?$/.test(text) ||
      MISSING.has(columnKey(text)) ||
      [LOG_OF_ZERO, BELOW_LIMIT].some((form) => form.test(text)))
  );
}

/**
 * Whether a column mixes numbers such as `2.034` with ones such as `446`, which suggests that the mark groups
 * thousands.
 */
function seemsToGroup(rows: readonly (readonly string[])[], mark: Mark): boolean {
  const marked = new RegExp(`^\\d{1,3}[${mark}]\\d{3}$`);
  return (rows.at(0) ?? []).some((_, column) =>
    [marked, /^[1-9]\d{1,2}$/].every((pattern) => rows.some((row) => pattern.test(row[column] ?? ''))),
  );
}

/** Finds the decimal mark. `1,234` and `1.234` fit either, so they are used only if no other number decides it. */
export function detectNumberStyle(rows: readonly (readonly string[])[], delimiter: string): NumberStyle {
  const texts = rows
    .flat()
    .filter((cell) => cell.length < 40 && /\d[.,]\d/.test(cell))
    .map(tidy);
  const needing = (mark: Mark): string[] =>
    texts.filter((text) => fits(text, mark) && !fits(text, otherThan(mark)));
  const [points, commas] = [needing('.'), needing(',')];
  if (points.length + commas.length === 0 && texts.length > 0) {
    // Under a decimal comma, `2.034` is refused as doubtful. Semicolons come from where commas are decimal.
    const isComma =
      seemsToGroup(rows, '.') ||
      (delimiter === ';' &&
        !texts.some((text) => fits(text, '.') && text.includes('.')) &&
        !seemsToGroup(rows, ','));
    return { mark: isComma ? ',' : '.', isGrouped: false };
  }
  const mark = commas.length > points.length ? ',' : '.';
  return { mark, isGrouped: (mark === '.' ? points : commas).some((text) => text.includes(otherThan(mark))) };
}

/** A cell's value: NaN if it says "no value", `undefined` if it is no number or could be two. */
export function parseCellNumber(cell: string, { mark, isGrouped }: NumberStyle): number | undefined {
  if (mark === '.' && /^\d{1,18}(\.\d*)?$/.test(cell)) return Number(cell);
  if (isMissingText(cell)) return NaN;
  let text = cell.normalize('NFKC').replace('−', '-');
  const fitsOther = PLAIN[otherThan(mark)].test(text);
  if (GROUPED[mark].test(text) && !PLAIN[mark].test(text)) {
    if (fitsOther && !isGrouped) return undefined;
    text = text.replaceAll(otherThan(mark), '').replace(/[ '’]/g, '');
  } else if (!PLAIN[mark].test(text) && (isGrouped || !fitsOther)) return undefined;
  return parseTypedNumber(text);
}

/** A number that a person typed, with either decimal mark and no grouping. */
export function parseTypedNumber(text: string): number | undefined {
  const plain = text.trim().replace(',', '.');
  return PLAIN['.'].test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** For guessing, when the file's decimal mark is not yet known. */
export function kindOfCell(cell: string): 'number' | 'missing' | 'text' {
  const text = cell.replace('−', '-');
  if (fits(text, '.') || fits(text, ',')) return 'number';
  return isMissingText(cell) ? 'missing' : 'text';
}
