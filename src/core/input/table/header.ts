import { fail } from '../../../common/problems.ts';
import { quoted, tidy } from '../../../common/text.ts';

/** Stands for a column that the file lacks. Its cells read as empty. */
export const ABSENT = -1;

/** A column's letters and digits in lower case: `Spectrum File` and `Spectrum.File` have one key. */
export function columnKey(name: string): string {
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z\d]/g, '');
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export class Header {
  readonly names: readonly string[];
  readonly keys: readonly string[];

  constructor(
    names: readonly string[],
    readonly line = 1,
  ) {
    this.names = names.map(tidy);
    this.keys = this.names.map(columnKey);
  }

  has(spellings: readonly string[]): boolean {
    return spellings.some((spelling) => this.keys.includes(columnKey(spelling)));
  }

  /** The column of the first spelling that the file has, or ABSENT. */
  find(spellings: readonly string[]): number {
    for (const key of spellings.map(columnKey)) {
      const column = this.keys.indexOf(key);
      if (column === ABSENT) continue;
      if (this.keys.lastIndexOf(key) !== column) {
        fail({
          line: this.line,
          column: this.names[column],
          message: 'Two columns have this name, so it is unclear which to use.',
          remedy: 'Delete or rename one of them.',
        });
      }
      return column;
    }
    return ABSENT;
  }

  need(spellings: readonly string[], remedy: string): number {
    const column = this.find(spellings);
    if (column === ABSENT)
      fail({ line: this.line, message: `The column ${quoted(spellings[0])} is missing.`, remedy });
    return column;
  }

  /** The columns whose key matches, each with the pattern's first group. */
  matching(pattern: RegExp): { column: number; part: string }[] {
    return this.keys.flatMap((key, column) => {
      const match = pattern.exec(key);
      return match ? [{ column, part: match[1] }] : [];
    });
  }
}
