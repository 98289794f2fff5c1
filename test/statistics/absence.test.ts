// Published studies in which absence is the result, from their files and sheets to the calls.

import { describe, expect, test } from 'vitest';
import {
  NULL_DESIGNS,
  PULL_DOWNS,
  callsAmongControls,
  callsByDetection,
  hasStudies,
  scorePullDown,
} from '../../bench/absence-studies.ts';

describe.skipIf(!hasStudies)('the public studies', () => {
  test.each([
    ['adnp-pulldown', 48, 34],
    ['unc13a-pulldown', 379, 360],
    ['cbl-pulldown', 18, 10],
  ])('%s has, of %i proteins that are looked for, at least %i called', async (study, wanted, least) => {
    const score = await scorePullDown(study, { pullDownControl: PULL_DOWNS[study] });
    expect(score.wanted).toBe(wanted);
    expect(score.found).toBeGreaterThanOrEqual(least);
    expect(score.down).toBeLessThanOrEqual(50);
  });

  test('controls that are set against each other give less than one call a split', async () => {
    const counts = await callsAmongControls();
    expect(counts).toHaveLength(20);
    expect(counts.reduce((sum, count) => sum + count)).toBeLessThan(counts.length);
  });

  test.each(NULL_DESIGNS)('%s with %s has at most two calls by detection', async (study, sheet) => {
    expect(await callsByDetection(study, sheet)).toBeLessThanOrEqual(2);
  });
});
