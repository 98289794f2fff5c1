// A Parquet file's schema, and where each column of each row group lies.
//
// With thousands of row groups the footer has millions of fields, which as objects would outweigh the data. So the
// row groups are walked here, in Thrift's compact protocol, and hyparquet gets the footer without them.

import { type SchemaTree, parquetMetadata, parquetSchema } from 'hyparquet';
import { type ByteSource, joinBytes, readBytes } from '../source.ts';

export interface RowGroup {
  readonly firstRow: number;
  readonly rows: number;
  /** By physical column. */
  readonly starts: Float64Array;
  readonly lengths: Float64Array;
  readonly codecs: Uint8Array;
}

const TAIL_BYTES = 8;
const TYPE = { true: 1, false: 2, byte: 3, long: 6, double: 7, binary: 8, list: 9, set: 10, struct: 12 };
/** The numbers of the fields, from parquet.thrift. */
const FIELD = { rowGroups: 4, columns: 1, rows: 3, details: 3, codec: 4, length: 7, data: 9, dictionary: 11 };

class Walker {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** `visit` returns whether it has read the field. */
  struct(visit?: (field: number) => boolean): void {
    for (let field = 0, head = this.byte(); head !== 0; head = this.byte()) {
      field = head >> 4 ? field + (head >> 4) : this.integer();
      if (!visit?.(field) && (head & 15) > TYPE.false) this.skip(head & 15);
    }
  }

  /** The number of elements, which then follow. */
  list(): number {
    const size = this.byte() >> 4;
    const length = size === 15 ? this.unsigned() : size;
    if (length > this.bytes.length - this.at) throw new RangeError('A list is longer than the footer');
    return length;
  }

  integer(): number {
    const zigzag = this.unsigned();
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  }

  private byte(): number {
    if (this.at >= this.bytes.length) throw new RangeError('The footer ends early');
    return this.bytes[this.at++];
  }

  private unsigned(): number {
    for (let [value, scale] = [0, 1]; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  private skip(type: number): void {
    if (type <= TYPE.byte) this.at++;
    else if (type <= TYPE.long) this.unsigned();
    else if (type === TYPE.double) this.at += 8;
    else if (type === TYPE.binary) this.at = this.unsigned() + this.at;
    else if (type === TYPE.struct) this.struct();
    else if (type === TYPE.list || type === TYPE.set) {
      const elements = this.bytes[this.at] & 15;
      for (let left = this.list(); left > 0; left--) this.skip(elements);
    } else throw new RangeError('A field has an unknown type');
  }
}

function readRowGroup(walker: Walker, firstRow: number): RowGroup {
  let rows = 0;
  let [starts, lengths, codecs] = [new Float64Array(0), new Float64Array(0), new Uint8Array(0)];
  let column = 0;
  const detail = (field: number): boolean => {
    if (field === FIELD.codec) codecs[column] = walker.integer();
    else if (field === FIELD.length) lengths[column] = walker.integer();
    // The dictionary comes first, if there is one. Some writers give it the offset 0 if there is none.
    else if (field === FIELD.data || field === FIELD.dictionary)
      starts[column] = walker.integer() || starts[column];
    else return false;
    return true;
  };
  const chunk = (field: number): boolean => field === FIELD.details && (walker.struct(detail), true);
  walker.struct((field) => {
    if (field === FIELD.rows) rows = walker.integer();
    if (field !== FIELD.columns) return field === FIELD.rows;
    const count = walker.list();
    [starts, lengths, codecs] = [new Float64Array(count), new Float64Array(count), new Uint8Array(count)];
    for (column = 0; column < count; column++) walker.struct(chunk);
    return true;
  });
  return { firstRow, rows, starts, lengths, codecs };
}

export async function readFooter(source: ByteSource): Promise<{ schema: SchemaTree; groups: RowGroup[] }> {
  const end = source.size - TAIL_BYTES;
  const tail = await readBytes(source, Math.max(0, end), source.size);
  const length = new DataView(tail.buffer).getUint32(0, true);
  if (length > end || new TextDecoder().decode(tail.subarray(4)) !== 'PAR1')
    throw new RangeError('There is no footer');
  const bytes = await readBytes(source, end - length, end);
  const walker = new Walker(bytes);
  const groups: RowGroup[] = [];
  let rest = bytes;
  walker.struct((field) => {
    if (field !== FIELD.rowGroups) return false;
    const start = walker.at;
    for (let [left, row] = [walker.list(), 0]; left > 0; left--)
      row += groups[groups.push(readRowGroup(walker, row)) - 1].rows;
    rest = joinBytes([bytes.subarray(0, start), Uint8Array.of(TYPE.struct), bytes.subarray(walker.at)]);
    return true;
  });
  new DataView(tail.buffer).setUint32(0, rest.length, true);
  return {
    schema: parquetSchema(parquetMetadata(joinBytes([rest, tail]).buffer)),
    groups: groups.filter(({ rows }) => rows > 0),
  };
}
