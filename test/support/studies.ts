// Simulated search results with a known answer, and the way from such a file and a sheet to the numbers.

import { failIfAny } from '../../src/common/problems.ts';
import { checkLayout } from '../../src/core/design/checks.ts';
import { resolveDesign } from '../../src/core/design/resolve.ts';
import { readSheet } from '../../src/core/input/sheets/sheet.ts';
import { DEFAULT_SETTINGS } from '../../src/core/model/settings.ts';
import { resultsTable } from '../../src/core/output/tables.ts';
import { Random } from '../../src/core/stats/random.ts';
import { parseTsv } from './real-data.ts';
import { read, source, tsv } from './tables.ts';

/** The log2 level of a changed protein in a condition, which is the letter that its name starts with. */
export const plantedLevel = (protein, condition, changed) =>
  protein < changed ? (protein % 2 ? 1 : -1) * Math.max(0, 'ABCD'.indexOf(condition[0])) : 0;

/**
 * MaxQuant evidence for these cells. The first `changed` proteins differ between conditions; subjects, samples,
 * mixtures and injections all have effects of their own. `isAbsent(protein, cell)` blanks a protein's values.
 */
export function plantedEvidence(cells, options = {}) {
  const { labels = [], proteins = 400, changed = 0, seed = 1, gaps = 0, isAbsent = () => false } = options;
  const { biological = 0.25, technical = 0.1, subjects = 0.6 } = options;
  const random = new Random(seed);
  const effects = new Map();
  const effect = (key, spread) => {
    if (!effects.has(key))
      effects.set(
        key,
        Array.from({ length: proteins }, () => random.normal(0, spread)),
      );
    return effects.get(key);
  };
  const level = (protein, cell) =>
    cell.role === 'reference'
      ? 0
      : plantedLevel(protein, cell.condition, changed) +
        effect(`sample ${cell.condition} ${cell.biorep}`, biological)[protein] +
        (cell.subject ? effect(`subject ${cell.subject}`, subjects)[protein] : 0);
  const isMetabolic = labels[0] === 'L';
  const rows = [];
  for (const rawFile of new Set(cells.map((cell) => cell.rawFile))) {
    const own = cells.filter((cell) => cell.rawFile === rawFile);
    for (let protein = 0; protein < proteins; protein++) {
      for (const [peptide, sequence] of ['AAK', 'CCK', 'DDK'].entries()) {
        const common =
          20 +
          effect('abundance', 2)[protein] +
          peptide +
          (labels.length > 0 ? effect(rawFile, 1)[protein] : 0);
        const values = (labels.length > 0 ? labels : ['']).map((label) => {
          const cell = own.find((entry) => entry.label === label);
          const error = random.normal(0, technical);
          if (random.uniform() < gaps || (cell && isAbsent(protein, cell))) return 0;
          return Math.round(2 ** (common + error + (cell ? level(protein, cell) : -6)));
        });
        rows.push([sequence, `_${sequence}_`, 2, `P${protein}`, protein, rawFile, ...values]);
      }
    }
  }
  const columns = labels.map((label) => `${isMetabolic ? 'Intensity' : 'Reporter intensity'} ${label}`);
  const names = [
    'Sequence',
    'Modified sequence',
    'Charge',
    'Leading razor protein',
    'Protein group IDs',
    'Raw file',
  ];
  return tsv([[...names, ...(labels.length > 0 ? columns : ['Intensity'])], ...rows]);
}

/** A sheet with these columns, each a function of the cell or the name of its field. */
export const sheetWith = (cells, columns) =>
  tsv([
    Object.keys(columns),
    ...cells.map((cell, at) =>
      Object.values(columns).map(
        (field) => (typeof field === 'string' ? cell[field] : field(cell, at)) ?? '',
      ),
    ),
  ]);

export const OWN_COLUMNS = {
  raw_file: 'rawFile',
  ...Object.fromEntries(['label', 'condition', 'biorep', 'techrep', 'fraction'].map((name) => [name, name])),
};

/** As the command goes. `edit` changes the plan as the page would, once the sheet is loaded. */
export async function fromFiles(data, sheet, { paired, edit = (plan) => plan, ...settings } = {}) {
  const { dataset, pipeline } = await read(data);
  const loaded = await readSheet(source(sheet, 'design.tsv'), dataset);
  const plan = edit(
    {
      layout: { ...loaded.layout, paired: paired ?? loaded.layout.paired },
      settings: { ...DEFAULT_SETTINGS, ...settings },
    },
    dataset,
  );
  const design = resolveDesign(plan.layout, dataset);
  const findings = checkLayout(plan.layout, dataset, design);
  failIfAny(findings.blockers);
  const { results } = await pipeline.analyse({
    experimentType: dataset.experimentType,
    design,
    settings: plan.settings,
  });
  const table = [...resultsTable(results)].join('');
  const warnings = [...loaded.warnings, ...findings.warnings, ...results.warnings].map(
    ({ message }) => message,
  );
  return { dataset, plan, design, results, table, rows: parseTsv(table), warnings: warnings.join('\n') };
}

export const proteinNumber = ({ protein }) => Number(protein.slice(1));
export const calledAmong = (rows) => rows.filter((row) => row.adj_p !== '' && row.adj_p < 0.05);

export function shareBelow(rows, threshold = 0.05) {
  const tested = rows.filter(({ p }) => p !== '');
  return tested.filter(({ p }) => p < threshold).length / tested.length;
}
