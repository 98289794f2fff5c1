// Wording and ordering of names, the same on every machine whatever its locale.

/** Made on first use: loading locale data takes tens of milliseconds, which a reading worker can spare itself. */
let collator: Intl.Collator | undefined;

/** Exported so that it can be called while idle, ahead of the first sort. */
export const loadCollation = (): Intl.Collator => (collator ??= new Intl.Collator('en', { numeric: true }));

/** Orders `run2` before `run10`. */
export function naturalOrder(a: string, b: string): number {
  return loadCollation().compare(a, b) || codePointOrder(a, b);
}

export function codePointOrder(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function quoted(text: string): string {
  return `“${shorten(text, 100)}”`;
}

/** "a, b and c", or "a, b and 7 more". */
export function listed(items: readonly string[], most = 5): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A name as it is stored and compared: on one line, trimmed, with composed accents. */
export function tidy(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\p{Cc}\p{Z}]/gu, ' ')
    .trim()
    .normalize('NFC');
}

/** A name that is safe as one path segment on Windows, macOS and Linux. */
export function safeFileName(text: string, fallback = 'experiment'): string {
  const characters = [...text.replace(/[^\p{L}\p{N}.+-]+/gu, '_')].slice(0, 60);
  const name = characters.join('').replace(/^[._+-]+|[._]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name || fallback;
}
