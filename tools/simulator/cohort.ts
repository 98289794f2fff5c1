// A simulated cohort as a plain table of proteins by samples, with a sheet that has age and sex.

import { range } from '../../src/common/collections.ts';
import { Random } from '../../src/core/stats/random.ts';

const CHANGED_SHARE = 0.1;

/** The values are log2, and a weak protein's are missing more often: about a tenth in all. */
export function simulateCohort(proteins: number, size: number): { sheet: string; table: Iterable<string> } {
  const random = new Random(1);
  const samples = range(size).map((at) => ({
    name: `S${at + 1}`,
    isCase: at % 2,
    age: 20 + random.integer(60),
    isMale: random.integer(2),
    load: random.normal(0, 0.2),
  }));
  function* table(): Generator<string> {
    yield `Protein\t${samples.map(({ name }) => name).join('\t')}\n`;
    for (const protein of range(proteins)) {
      const [level, spread] = [random.normal(22, 2), 0.4 * Math.exp(random.normal(0, 0.3))];
      const [change, byAge, bySex] = [
        protein < CHANGED_SHARE * proteins ? random.normal(0, 0.5) : 0,
        random.normal(0, 0.003),
        random.normal(0, 0.1),
      ];
      const cells = samples.map(({ isCase, age, isMale, load }) => {
        const value = random.normal(
          level + load + change * isCase + byAge * (age - 50) + bySex * isMale,
          spread,
        );
        return random.uniform() < 1 / (1 + Math.exp(value - 18.5)) ? 'NA' : value.toFixed(4);
      });
      yield `SIM${protein + 1}\t${cells.join('\t')}\n`;
    }
  }
  const rows = samples.map(
    ({ name, isCase, age, isMale }, at) =>
      `${name}\t${isCase ? 'case' : 'control'}\t${(at >> 1) + 1}\t${age}\t${'FM'[isMale]}\n`,
  );
  return { sheet: `raw_file\tcondition\tbiorep\tage\tsex\n${rows.join('')}`, table: table() };
}
