import { describe, test } from 'vitest';
import { SCANNERS, agreesWithPapa } from '../support/random-tables.ts';

describe.each(SCANNERS)('the scanner %s', (_, useSimd) => {
  test('gives the cells that Papa Parse gives, wherever the chunks end', () => agreesWithPapa(useSimd, 600));
});
