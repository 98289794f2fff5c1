import { Random } from '../../src/core/stats/random.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { OWN_COLUMNS, fromFiles, sheetWith } from './studies.ts';
import { tsv } from './tables.ts';

/**
 * A table of peptides whose noise grows, and whose detection fails, as intensity falls.
 * `change` gives a protein's log2 fold change, and `limit` a cell's detection limit.
 */
export function analyse(
  { seed = 1, proteins = 1500, change = () => 0, limit = () => 17, replicates = 3 },
  settings = {},
) {
  const cells = labelFreeDesign(['A', 'B'], replicates);
  const random = new Random(seed);
  const rows = Array.from({ length: proteins }, (_, protein) => {
    const [level, shift] = [random.normal(21, 2), change(protein, random)];
    const samples = cells.map(({ condition }) => random.normal(condition === 'B' ? shift : 0, 0.05));
    return ['AAAAK', 'CCCCK', 'DDDDK', 'EEEEK'].slice(0, 1 + (protein % 4)).map((sequence) => {
      const own = random.normal(level, 1.5);
      const values = cells.map((cell, at) => {
        const value = random.normal(own + samples[at], 0.04 + 0.5 * 2 ** Math.min(0, (17 - own) / 2));
        return value > random.normal(limit(cell), 1) && random.uniform() > 0.02 ? Math.round(2 ** value) : '';
      });
      return [
        `P${protein}`,
        [...String(protein)].map((digit) => 'ACDEFGHILM'[digit]).join('') + sequence,
        ...values,
      ];
    });
  });
  const data = tsv([['Protein', 'Peptide', ...cells.map(({ rawFile }) => rawFile)], ...rows.flat()]);
  return fromFiles(data, sheetWith(cells, OWN_COLUMNS), { minPeptides: 1, ...settings });
}

export const isCall = ({ call }) => call === 'up' || call === 'down';
export const isTested = ({ status }) => status === 'tested';
export const byDetection = (rows) => rows.filter((row) => isCall(row) && !isTested(row));
