import type { SchemaTree } from 'hyparquet';
import { CompressionCodecs } from 'hyparquet/src/constants.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getPhysicalColumns } from 'hyparquet/src/schema.js';
import { discard } from '../../../../common/buffers.ts';
import { sumOf } from '../../../../common/collections.ts';
import { Cursor } from '../cursor.ts';
import type { ByteSource } from '../source.ts';
import type { Readers } from './batcher.ts';
import type { Codecs } from './codecs.ts';
import { type Chunk, ColumnReader } from './column-reader.ts';
import type { RowGroup } from './footer.ts';
import { BufferPool } from './page-memory.ts';

/** Wanted columns up to this size are read whole, in one pass over the file. That suits a million rows of a report. */
const MOST_HELD_BYTES = 96 * 2 ** 20;

/** Opens columns of row groups. Lists and other nested columns count as empty. */
export class GroupOpener {
  private readonly places: readonly number[];
  private readonly cursor: Cursor;
  private readonly pool = new BufferPool();
  private held = new Uint8Array(0);

  constructor(
    private readonly source: ByteSource,
    private readonly schema: SchemaTree,
    private readonly codecs: Codecs,
  ) {
    const sizes = schema.children.map((child) => getPhysicalColumns({ ...schema, children: [child] }).length);
    this.places = sizes.map((_, column) => sumOf(sizes.slice(0, column)));
    this.cursor = new Cursor(source);
  }

  /** The readers fetch each page as they come to it. */
  byPages(group: RowGroup, columns: readonly number[]): Readers {
    return new Map(
      this.chunks(group, columns).map((chunk) => [
        chunk.column,
        new ColumnReader(this.source, chunk, this.pool),
      ]),
    );
  }

  /** For going through all rows. The readers last until the next call. */
  async whole(group: RowGroup, columns: readonly number[]): Promise<Readers> {
    const chunks = this.chunks(group, columns).sort((a, b) => a.start - b.start);
    const size = sumOf(chunks.map(({ start, end }) => end - start));
    if (size > MOST_HELD_BYTES) return this.byPages(group, columns);
    if (size > this.held.length) {
      discard(this.held);
      this.held = new Uint8Array(Math.ceil(1.1 * size));
    }
    const readers = new Map<number, ColumnReader>();
    let at = 0;
    for (const chunk of chunks) {
      const bytes = await this.cursor.read(
        chunk.start,
        this.held.subarray(at, (at += chunk.end - chunk.start)),
      );
      readers.set(chunk.column, new ColumnReader(this.source, chunk, this.pool, bytes));
    }
    return readers;
  }

  close(): Promise<void> {
    discard(this.held);
    return this.cursor.close();
  }

  private chunks({ starts, lengths, codecs }: RowGroup, columns: readonly number[]): Chunk[] {
    const { schema, places } = this;
    return columns.flatMap((column) => {
      const { element, path } = schema.children[column] ?? {};
      if (!element?.type || element.repetition_type === 'REPEATED') return [];
      const start = starts[places[column]];
      const end = start + lengths[places[column]];
      if (!(start > 0 && end >= start && end <= this.source.size))
        throw new RangeError('A column lies outside the file');
      const decoder = {
        type: element.type,
        element,
        codec: CompressionCodecs[codecs[places[column]]],
        ...this.codecs,
        parsers: DEFAULT_PARSERS,
        pathInSchema: path,
        schemaPath: [schema, schema.children[column]],
      };
      return { column, decoder, start, end };
    });
  }
}
