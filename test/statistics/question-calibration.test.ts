import { describe, expect, test } from 'vitest';
import { QUESTION_STUDIES } from '../../tools/simulator/question-studies.ts';
import { analyse } from '../support/question-studies.ts';
import { shareBelow } from '../support/studies.ts';

describe.each(Object.entries(QUESTION_STUDIES))('%s', (_, study) => {
  test('is calibrated with nothing changed', async () => {
    const { rows } = await analyse(study, { proteins: 4000, changed: 0 });
    expect(Math.abs(shareBelow(rows) - 0.05)).toBeLessThan(0.015);
  });
});
