// Each preset's scores on the real datasets.

import { sumOf } from '../src/common/collections.ts';
import { formatCount } from '../src/common/text.ts';
import { PRESET_NAMES, presetSettings } from '../src/core/model/settings.ts';
import { mean } from '../src/core/stats/descriptive.ts';
import { printTable } from './print-table.ts';
import { type Counts, TRUTH_DATASETS, scoreDataset } from './real-truth.ts';

const TARGET = { power: 0.72, falseShare: 0.1, nullCalls: 10 };
const METHODS = {
  ...Object.fromEntries(PRESET_NAMES.map((name) => [name, presetSettings(name)])),
  'default, no guard': { guardsCrossTalk: false },
  'default, no detection test': { testsDetection: false },
  'default, 2 peptides': { minPeptides: 2 },
};

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Counts are summed within a dataset, and the datasets averaged. */
function overall(datasets: readonly Counts[]): typeof TARGET {
  const spiked = datasets.filter(({ changed }) => changed > 0);
  return {
    power: mean(spiked.map((counts) => counts.true / counts.changed)),
    falseShare: mean(spiked.map((counts) => counts.false / (counts.true + counts.false) || 0)),
    nullCalls: sumOf(datasets.map((counts) => counts.null)),
  };
}

/** Prints the tables, and says whether the default meets its target. Without the datasets there is none to miss. */
export async function reportRealTruth(): Promise<boolean> {
  if (TRUTH_DATASETS.length === 0) {
    console.log('The real datasets with known truth are absent, and are skipped.\n');
    return true;
  }
  const scores: Counts[][] = [];
  for (const name of TRUTH_DATASETS) scores.push(await scoreDataset(name, Object.values(METHODS)));
  console.log('Real: true / false calls at adjusted p < 0.05, with a minimum of one peptide.\n');
  printTable(
    ['Dataset', 'Changed', ...PRESET_NAMES, 'Of the default, by detection'],
    scores.flatMap((own, at) => {
      const [{ changed, trueByDetection, falseByDetection }] = own;
      const cells = own
        .slice(0, PRESET_NAMES.length)
        .map((counts) => `${formatCount(counts.true)} / ${formatCount(counts.false)}`);
      return changed > 0
        ? [[TRUTH_DATASETS[at], formatCount(changed), ...cells, `${trueByDetection} / ${falseByDetection}`]]
        : [];
    }),
  );
  const byMethod = Object.keys(METHODS).map((name, at) => ({ name, datasets: scores.map((own) => own[at]) }));
  printTable(
    ['Method', 'Mean power', 'Mean false share', 'Calls on null splits', 'Calls on real biology'],
    byMethod.map(({ name, datasets }) => {
      const { power, falseShare, nullCalls } = overall(datasets);
      return [
        name,
        percent(power),
        percent(falseShare),
        String(nullCalls),
        formatCount(sumOf(datasets.map(({ biology }) => biology))),
      ];
    }),
  );
  const { power, falseShare, nullCalls } = overall(byMethod[0].datasets);
  const isMet = power >= TARGET.power && falseShare <= TARGET.falseShare && nullCalls <= TARGET.nullCalls;
  console.log(
    `Target for the default (${percent(TARGET.power)} power, ${percent(TARGET.falseShare)} false, ${TARGET.nullCalls} null calls): ${isMet ? 'met' : 'MISSED'}\n`,
  );
  return isMet;
}
