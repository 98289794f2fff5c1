// The results of what the first release stored, by each way of opening it.

import { fitLayout } from '../../src/core/design/layout.ts';
import { resolveDesign } from '../../src/core/design/resolve.ts';
import { describeDataset } from '../../src/core/input/dataset.ts';
import { resultsTable } from '../../src/core/output/tables.ts';
import { Pipeline } from '../../src/core/pipeline/run.ts';
import { readParameters, writeParameters } from '../../src/core/proteosign/parameters/parameters.ts';
import { migrate } from '../../src/storage/project.ts';
import { storedProject } from './format-1.ts';
import { parseTsv } from './real-data.ts';
import { source } from './tables.ts';

const fromParameters = (text, dataset) => readParameters(source(text), () => dataset);

export const WAYS = {
  'a project': async (stored) => {
    const { plan, corrections } = (await migrate(stored)).record;
    return { plan, warnings: corrections };
  },
  'a parameters file': (stored, dataset) => fromParameters(stored.parameters, dataset),
  'a parameters file, saved again,': async (stored, dataset) => {
    const { plan, warnings } = await fromParameters(stored.parameters, dataset);
    return { ...(await fromParameters(writeParameters(plan, dataset), dataset)), warnings };
  },
};

export async function open(way, name) {
  const stored = storedProject(name);
  const [{ summary, parts }] = (await migrate(stored)).files;
  const dataset = describeDataset([summary]);
  const { plan, warnings } = await WAYS[way](stored, dataset);
  const file = { summary, parts: [new Blob([Buffer.from(parts[0], 'base64')])] };
  const { results } = await new Pipeline([file]).analyse({
    experimentType: dataset.experimentType,
    design: resolveDesign(fitLayout(plan.layout, dataset), dataset),
    settings: plan.settings,
  });
  return {
    rows: parseTsv([...resultsTable(results)].join('')),
    before: parseTsv(stored.results),
    notes: [...warnings, ...results.warnings]
      .map(({ message }) => message)
      .filter((text) => text.startsWith('Corrected')),
  };
}
