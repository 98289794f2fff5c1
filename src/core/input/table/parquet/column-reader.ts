// Goes through one column of one row group a page at a time, so that a group need not fit in memory.

import CRC32 from 'crc-32';
import { parquetHeader } from 'hyparquet/src/column.js';
import { once } from '../../../../common/collections.ts';
import { LIMITS } from '../../../../common/limits.ts';
import { fail } from '../../../../common/problems.ts';
import { type ByteRange, type ByteSource, readBytes } from '../source.ts';
import { type BufferPool, Loan } from './page-memory.ts';
import { type Decoder, type Page, type Values, decodeDictionary, decodePage, viewOf } from './pages.ts';

/** A page's header holds its least and greatest value, so it may be long. */
const HEADER_BYTES = 2 ** 14;
const WINDOW_BYTES = 2 ** 19;
/** Far more than any writer puts in a page. */
const MOST_PAGE_ROWS = 2 ** 26;

/** Where one column of one row group lies, and how to decode it. */
export interface Chunk extends ByteRange {
  readonly column: number;
  readonly decoder: Decoder;
}

export class ColumnReader {
  /** The page's next row, and how many are left of it. */
  row = 0;
  left = 0;
  /** The current page, decoded at the first call. In most columns, few pages are ever needed. */
  page!: () => Page;
  private dictionary?: () => Values;
  private position: number;
  /** Borrowed arrays: those that last for one page, and those that last until the reader is closed. */
  private readonly ofPage: Loan;
  private readonly ofColumn: Loan;

  /** `held` are the chunk's first bytes, if they are at hand. */
  constructor(
    private readonly source: ByteSource,
    private readonly chunk: Chunk,
    pool: BufferPool,
    private held: Uint8Array = new Uint8Array(0),
  ) {
    this.position = chunk.start + held.length;
    [this.ofPage, this.ofColumn] = [new Loan(pool), new Loan(pool)];
  }

  close(): void {
    this.ofPage.giveBack();
    this.ofColumn.giveBack();
  }

  async nextPage(): Promise<void> {
    const { decoder } = this.chunk;
    this.ofPage.giveBack();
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
      // Writers may leave the checksum out. It covers the page as stored, for every kind of page.
      if (header.crc !== undefined && header.crc !== CRC32.buf(bytes))
        fail({
          column: decoder.element.name,
          message: 'The Parquet file is damaged: some of its data does not match its checksum.',
          remedy: 'Copy it again, or add the report as a .tsv file.',
        });
      if (header.dictionary_page_header)
        this.dictionary = once(() => decodeDictionary(header, bytes, decoder, this.ofColumn));
      this.page = once(() => decodePage(header, bytes, decoder, this.dictionary?.(), this.ofPage));
      this.left = rows;
    }
  }

  /** The text of the cell that lies `offset` rows after the next row. */
  text(offset: number): string {
    const { values, entries } = this.page();
    const entry = entries ? entries[this.row + offset] : this.row + offset;
    return entry < 0 ? '' : values.text(entry);
  }

  private async hold(count: number): Promise<void> {
    if (this.held.length >= count || this.position >= this.chunk.end) return;
    const end = Math.min(
      this.chunk.end,
      this.position + Math.max(WINDOW_BYTES, count - this.held.length + HEADER_BYTES),
    );
    // Reading the few held bytes again is cheaper than joining them to the new ones.
    const start = this.position - this.held.length;
    this.held = await readBytes(this.source, start, end);
    this.position = end;
  }
}
