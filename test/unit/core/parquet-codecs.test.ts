import { compress, init } from '@bokuweb/zstd-wasm';
import fc from 'fast-check';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { describe, expect, test } from 'vitest';
import { loadCodecs } from '../../../src/core/input/table/parquet/codecs.ts';
import { Random } from '../../../src/core/stats/random.ts';

describe('a page is decompressed into the array that it is given', async () => {
  const { inflaters } = await loadCodecs();
  await init();
  const packers = { SNAPPY: snappyCompress, ZSTD: (bytes) => compress(bytes, 1) };
  const inflated = (codec, bytes, size) => {
    const plain = Buffer.alloc(size, 7);
    inflaters[codec](bytes, plain);
    return plain;
  };
  const random = new Random(3);
  const large = Buffer.from(Array.from({ length: 200_000 }, () => `PEPTIDE${random.integer(5000)}`).join());

  test.each(['SNAPPY', 'ZSTD'])('%s, with runs, repeats and noise', (codec) => {
    const piece = fc.tuple(
      fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }),
      fc.integer({ min: 1, max: 90 }),
      fc.integer({ min: 1, max: 300 }),
    );
    const agrees = (pieces) => {
      const plain = Buffer.concat(
        pieces.flatMap(([bytes, times, most]) =>
          Array(times).fill(bytes.subarray(0, most % 9 ? most % 9 : most)),
        ),
      );
      expect(inflated(codec, packers[codec](plain), plain.length).equals(plain)).toBe(true);
    };
    fc.assert(fc.property(fc.array(piece, { minLength: 1 }), agrees), { seed: 4, numRuns: 300 });
  });

  test('Snappy with the long forms of a literal and a copy, which the usual writers do not use', () => {
    const bytes = Uint8Array.of(7, 63 << 2, 2, 0, 0, 0, 97, 98, 99, (3 << 2) | 3, 3, 0, 0, 0);
    expect(inflated('SNAPPY', bytes, 7).toString()).toBe('abcabca');
  });

  test.each(['SNAPPY', 'ZSTD'])('%s refuses a page that is cut, overwritten or of another size', (codec) => {
    const bytes = packers[codec](large);
    expect(inflated(codec, bytes, large.length).equals(large)).toBe(true);
    expect(() => inflated(codec, bytes.subarray(0, bytes.length >> 1), large.length)).toThrow();
    expect(() => inflated(codec, bytes.slice().fill(255, 5, 3000), large.length)).toThrow();
    for (const change of [-1, 1]) expect(() => inflated(codec, bytes, large.length + change)).toThrow();
  });
});
