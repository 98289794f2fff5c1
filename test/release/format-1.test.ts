// What was wrong in format 1 is corrected, and said to be.

import { describe, expect, test } from 'vitest';
import { WAYS, open } from '../support/format-1-results.ts';
import { calledAmong, proteinNumber } from '../support/studies.ts';

describe.each(Object.keys(WAYS))('%s of format 1', (way) => {
  test.each([
    ['bridged', /“Norm” is now a reference/],
    ['uneven-merge', /had paired samples of different subjects/],
  ])('that was %s is corrected, and says so', async (name, note) => {
    const { rows, before, notes } = await open(way, name);
    const found = (table) =>
      calledAmong(table).filter((row) => proteinNumber(row) < 6 && row.denominator === 'A').length;
    expect(found(before)).toBeLessThan(4);
    expect(found(rows)).toBe(6);
    expect(notes).toEqual([expect.stringMatching(note)]);
  });

  test('with values imputed in a third condition says that they no longer count', async () => {
    expect((await open(way, 'imputed-elsewhere')).notes).toEqual([
      expect.stringMatching(/no longer counts in the comparisons/),
    ]);
  });
});
