// One page of a Parquet column. Plain and dictionary pages of text and floats, which is what search programs write,
// stay bytes; hyparquet decodes all others.

import type { DecodedArray } from 'hyparquet';
import { type parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert } from 'hyparquet/src/convert.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readPlain } from 'hyparquet/src/plain.js';
import type { Codecs } from './codecs.ts';
import type { Loan } from './page-memory.ts';
import { isRunOfOnes, readRuns } from './runs.ts';

export type PageHeader = ReturnType<typeof parquetHeader>;
export type Decoder = Parameters<typeof readPage>[2] & Partial<Pick<Codecs, 'inflaters'>>;

/** The values of a dictionary or a page, without the nulls. */
export interface Values {
  readonly length: number;
  readonly text: (entry: number) => string;
  readonly floats?: Float32Array | Float64Array;
  /** A text's bytes follow its length, which is at its start. */
  readonly texts?: { readonly view: DataView; readonly starts: Int32Array };
}

export interface Page {
  readonly values: Values;
  /** By row: its place in `values`, or −1 for null. Without it, the rows are the values. */
  readonly entries?: Int32Array;
}

const UTF8 = new TextDecoder();
const SHORT_TEXT = 100;
const BYTES_PER_VALUE: Partial<Record<string, number>> = { FLOAT: 4, INT32: 4, DOUBLE: 8, INT64: 8 };

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** For a short text, a call to the decoder costs ten times as much. */
function textOf(bytes: Uint8Array, start: number, end: number): string {
  const codes: number[] = [];
  for (let at = start; at < end && codes.length < SHORT_TEXT && bytes[at] < 128; at++) codes.push(bytes[at]);
  return codes.length === end - start
    ? String.fromCharCode(...codes)
    : UTF8.decode(bytes.subarray(start, end));
}

function decodedValues(cells: DecodedArray): Values {
  const text = (entry: number): string => {
    const cell: unknown = cells[entry];
    return ['string', 'number', 'bigint', 'boolean'].includes(typeof cell) ? String(cell) : '';
  };
  return {
    length: cells.length,
    text,
    floats: cells instanceof Float32Array || cells instanceof Float64Array ? cells : undefined,
  };
}

function plainValues(bytes: Uint8Array, length: number, decoder: Decoder, loan: Loan): Values {
  const { type, converted_type: meaning = 'UTF8', type_length: size } = decoder.element;
  const view = viewOf(bytes);
  if (length > 8 * bytes.length) throw new RangeError('A page is too short');
  if (type === 'FLOAT' && bytes.byteOffset % 4 !== 0) {
    const aligned = loan.bytes(bytes.length);
    aligned.set(bytes);
    return plainValues(aligned, length, decoder, loan);
  }
  // hyparquet would read on into what else the buffer holds.
  if (length * (BYTES_PER_VALUE[type ?? ''] ?? 0) > bytes.length) throw new RangeError('A page is too short');
  if (type !== 'BYTE_ARRAY' || meaning !== 'UTF8')
    return decodedValues(convert(readPlain({ view, offset: 0 }, decoder.type, length, size), decoder));
  const starts = loan.integers(length + 1).fill(0, 0, 1);
  for (let entry = 0, at = 0; entry < length; entry++) {
    at += 4 + view.getUint32(at, true);
    if (at > bytes.length) throw new RangeError('A text is longer than its page');
    starts[entry + 1] = at;
  }
  return {
    length,
    texts: { view, starts },
    text: (entry) => textOf(bytes, starts[entry] + 4, starts[entry + 1]),
  };
}

/** Not every codec takes an empty page, which is what a column of nulls has. */
function inflated(bytes: Uint8Array, size: number, decoder: Decoder, loan: Loan): Uint8Array {
  if (size === 0) return new Uint8Array(0);
  const inflate = decoder.inflaters?.[decoder.codec];
  if (!inflate) return decompressPage(bytes, size, decoder.codec, decoder.compressors);
  const plain = loan.bytes(size);
  inflate(bytes, plain);
  return plain;
}

export function decodeDictionary(
  header: PageHeader,
  bytes: Uint8Array,
  decoder: Decoder,
  loan: Loan,
): Values {
  const plain = inflated(bytes, header.uncompressed_page_size, decoder, loan);
  return plainValues(plain, header.dictionary_page_header?.num_values ?? 0, decoder, loan);
}

/** The runs that say which rows have a value, and the values' bytes. */
function unpacked(
  header: PageHeader,
  bytes: Uint8Array,
  decoder: Decoder,
  loan: Loan,
): [levels: Uint8Array, rest: Uint8Array] {
  const second = header.data_page_header_v2;
  if (second) {
    const length = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    const [rest, size] = [bytes.subarray(length), header.uncompressed_page_size - length];
    const levels = bytes.subarray(second.repetition_levels_byte_length, length);
    return [levels, second.is_compressed === false ? rest : inflated(rest, size, decoder, loan)];
  }
  const whole = inflated(bytes, header.uncompressed_page_size, decoder, loan);
  const end = decoder.element.repetition_type === 'REQUIRED' ? 0 : 4 + viewOf(whole).getUint32(0, true);
  return [whole.subarray(4, end), whole.subarray(end)];
}

export function decodePage(
  header: PageHeader,
  bytes: Uint8Array,
  decoder: Decoder,
  dictionary: Values | undefined,
  loan: Loan,
): Page {
  const { encoding, num_values: rows = 0 } = header.data_page_header ?? header.data_page_header_v2 ?? {};
  const isPlain = encoding === 'PLAIN';
  if (!isPlain && !encoding?.endsWith('_DICTIONARY'))
    return {
      values: decodedValues(
        readPage({ view: viewOf(bytes), offset: 0 }, header, decoder, undefined, undefined, 0).data ?? [],
      ),
    };
  const [levels, rest] = unpacked(header, bytes, decoder, loan);
  const isWhole = decoder.element.repetition_type === 'REQUIRED' || isRunOfOnes(levels, rows);
  const isPresent = isWhole ? undefined : readRuns(levels, 1, loan.integers(rows), 2);
  let count = rows;
  if (isPresent?.includes(0)) count = isPresent.reduce((sum, flag) => sum + flag, 0);
  const holdsValues = isPlain || count === 0;
  const values = holdsValues ? plainValues(rest, count, decoder, loan) : dictionary;
  if (!values) throw new RangeError('A dictionary is missing');
  const entries = holdsValues
    ? undefined
    : readRuns(rest.subarray(1), rest[0], loan.integers(count), values.length);
  if (!isPresent || count === rows) return { values, entries };
  for (let row = 0, next = 0; row < rows; row++)
    isPresent[row] = isPresent[row] ? (entries ? entries[next++] : next++) : -1;
  return { values, entries: isPresent };
}
