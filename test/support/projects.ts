// A small simulated study, as files and as a project.

import { packFile } from '../../src/core/input/pack.ts';
import { readSheet } from '../../src/core/input/sheets/sheet.ts';
import { DEFAULT_SETTINGS } from '../../src/core/model/settings.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from './studies.ts';
import { read, source } from './tables.ts';

export const cellsOf = (conditions, replicates, name = (condition, biorep) => `${condition}_${biorep}`) =>
  conditions.flatMap((condition) =>
    Array.from({ length: replicates }, (_, at) => ({
      rawFile: name(condition, at + 1),
      label: '',
      condition,
      biorep: at + 1,
      techrep: 1,
      fraction: 1,
    })),
  );

const cells = cellsOf(['A', 'B'], 3);
export const TWO_BY_THREE = plantedEvidence(cells, { changed: 40 });
export const SHEET = sheetWith(cells, OWN_COLUMNS);

export async function savedProject() {
  const { dataset, summaries, measurements } = await read(TWO_BY_THREE);
  const { layout } = await readSheet(source(SHEET, 'design.tsv'), dataset);
  return {
    name: 'Study',
    datasets: [{ files: [packFile({ summary: summaries[0], parts: [measurements] })], chosenType: null }],
    plan: { layout, settings: { ...DEFAULT_SETTINGS, pThreshold: 0.01, minLog2fc: 0.5 } },
    wasAnalysed: true,
    nameFiles: [],
    library: '',
    display: {
      labelled: ['P7'],
      colours: [['A', '#112233']],
      figures: [['B vs A/volcano', { title: 'Mine', x: [-3, 3] }]],
    },
    corrections: [],
  };
}
