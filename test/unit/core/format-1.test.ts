import { describe, expect, test } from 'vitest';
import { fitLayout } from '../../../src/core/design/layout.ts';
import { resolveDesign } from '../../../src/core/design/resolve.ts';
import { describeDataset } from '../../../src/core/input/dataset.ts';
import { resultsTable } from '../../../src/core/output/tables.ts';
import { Pipeline } from '../../../src/core/pipeline/run.ts';
import { readParameters, writeParameters } from '../../../src/core/proteosign/parameters/parameters.ts';
import { migrate } from '../../../src/storage/project.ts';
import { worstRelativeError } from '../../support/agreement.ts';
import { storedProject } from '../../support/format-1.ts';
import { parseTsv } from '../../support/real-data.ts';
import { calledAmong, proteinNumber } from '../../support/studies.ts';
import { source } from '../../support/tables.ts';

const fromParameters = (text, dataset) => readParameters(source(text), () => dataset);

const WAYS = {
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

describe.each(Object.keys(WAYS))('%s of format 1', (way) => {
  async function open(name) {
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

  test.each(['mixtures', 'downshift', 'maxlfq', 'even-merges'])(
    'with %s gives the numbers that it gave',
    async (name) => {
      const { rows, before, notes } = await open(name);
      const column = (table, key) => table.map((row) => row[key]);
      for (const key of ['protein', 'numerator', 'status'])
        expect(column(rows, key)).toEqual(column(before, key));
      for (const key of ['log2fc', 'p'])
        expect(worstRelativeError(column(rows, key), column(before, key))).toBeLessThan(1e-8);
      expect(notes).toEqual([]);
    },
  );

  test.each([
    ['bridged', /“Norm” is now a reference/],
    ['uneven-merge', /had paired samples of different subjects/],
  ])('that was %s is corrected, and says so', async (name, note) => {
    const { rows, before, notes } = await open(name);
    const found = (table) =>
      calledAmong(table).filter((row) => proteinNumber(row) < 6 && row.denominator === 'A').length;
    expect(found(before)).toBeLessThan(4);
    expect(found(rows)).toBe(6);
    expect(notes).toEqual([expect.stringMatching(note)]);
  });

  test('with values imputed in a third condition says that they no longer count', async () => {
    expect((await open('imputed-elsewhere')).notes).toEqual([
      expect.stringMatching(/no longer counts in the comparisons/),
    ]);
  });
});
