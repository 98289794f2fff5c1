// Goes through one column of one row group a page at a time, so that a large group takes no more memory than a small one.

import { parquetHeader } from 'hyparquet/src/column.js';
import { LIMITS } from '../../limits.ts';
import { type ByteRange, type ByteSource, joinBytes, readBytes } from '../source.ts';
import { type Decoder, type Page, type Values, decodeDictionary, decodePage, viewOf } from './pages.ts';

/** A page's header holds its least and greatest value, so it may be long. */
const HEADER_BYTES = 2 ** 14;
export const WINDOW_BYTES = 2 ** 19;
/** Reading over a gap of this size is quicker than another request. */
const SMALL_GAP_BYTES = 2 ** 17;
/** Far more than any writer puts in a page. */
const MOST_PAGE_ROWS = 2 ** 26;

/** The first window of each range. Ranges that lie close together are read as one. */
export function readStarts(
  source: ByteSource,
  ranges: readonly ByteRange[],
  window = WINDOW_BYTES,
): Promise<Uint8Array[]> {
  const starts = ranges.map(({ start, end }, at) => ({ start, end: Math.min(end, start + window), at }));
  const spans: { start: number; end: number; members: typeof starts }[] = [];
  for (const range of starts.toSorted((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (!last || range.start > last.end + SMALL_GAP_BYTES) spans.push({ ...range, members: [range] });
    else Object.assign(last, { end: Math.max(last.end, range.end) }).members.push(range);
  }
  const bytes: Uint8Array[] = [];
  const reads = spans.map(async (span) => {
    const whole = await readBytes(source, span.start, span.end);
    for (const { start, end, at } of span.members)
      bytes[at] = whole.subarray(start - span.start, end - span.start);
  });
  return Promise.all(reads).then(() => bytes);
}

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

export class ColumnReader {
  /** The page's next row, and how many are left of it. */
  row = 0;
  left = 0;
  /** Decodes it at the first call. Of most columns, few pages are needed. */
  page!: () => Page;
  private dictionary?: () => Values;
  private position: number;

  /** `held` are the range's first bytes. */
  constructor(
    private readonly source: ByteSource,
    private readonly range: ByteRange,
    private readonly decoder: Decoder,
    private held: Uint8Array,
  ) {
    this.position = range.start + held.length;
  }

  async nextPage(): Promise<void> {
    for (this.row = this.left = 0; this.left === 0;) {
      await this.hold(HEADER_BYTES);
      if (this.held.length === 0) throw new RangeError('A column ends early');
      const reader = { view: viewOf(this.held), offset: 0 };
      const header = parquetHeader(reader);
      const end = reader.offset + header.compressed_page_size;
      const rows = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
      await this.hold(end);
      const isSound =
        end >= reader.offset &&
        end <= this.held.length &&
        rows >= 0 &&
        rows <= MOST_PAGE_ROWS &&
        header.uncompressed_page_size <= LIMITS.nameBytes;
      if (!isSound) throw new RangeError("A page's header is damaged");
      const bytes = this.held.subarray(reader.offset, end);
      this.held = this.held.subarray(end);
      if (header.dictionary_page_header)
        this.dictionary = once(() => decodeDictionary(header, bytes, this.decoder));
      this.page = once(() => decodePage(header, bytes, this.decoder, this.dictionary?.()));
      this.left = rows;
    }
  }

  /** Of the row that is `offset` after the next. */
  text(offset: number): string {
    const { values, entries } = this.page();
    const entry = entries ? entries[this.row + offset] : this.row + offset;
    return entry < 0 ? '' : values.text(entry);
  }

  private async hold(count: number): Promise<void> {
    if (this.held.length >= count || this.position >= this.range.end) return;
    const end = Math.min(
      this.range.end,
      this.position + Math.max(WINDOW_BYTES, count - this.held.length + HEADER_BYTES),
    );
    this.held = joinBytes([this.held, await readBytes(this.source, this.position, end)]);
    this.position = end;
  }
}
