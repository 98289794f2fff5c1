import { describe, expect, test } from 'vitest';
import { worstRelativeError } from '../../support/agreement.ts';
import { WAYS, open } from '../../support/format-1-results.ts';

describe.each(Object.keys(WAYS))('%s of format 1', (way) => {
  test.each(['mixtures', 'downshift', 'maxlfq', 'even-merges'])(
    'with %s gives the numbers that it gave',
    async (name) => {
      const { rows, before, notes } = await open(way, name);
      const column = (table, key) => table.map((row) => row[key]);
      for (const key of ['protein', 'numerator', 'status'])
        expect(column(rows, key)).toEqual(column(before, key));
      for (const key of ['log2fc', 'p'])
        expect(worstRelativeError(column(rows, key), column(before, key))).toBeLessThan(1e-8);
      expect(notes).toEqual([]);
    },
  );
});
