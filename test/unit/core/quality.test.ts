import { describe, expect, test } from 'vitest';
import { readGmt } from '../../../src/core/explore/enrichment/gmt.ts';
import { enrichmentOverview } from '../../../src/core/explore/enrichment/overview.ts';
import { indexGeneSets } from '../../../src/core/explore/enrichment/set-index.ts';
import { cluster } from '../../../src/core/explore/quality/clustering.ts';
import { proteinSteps, rowSteps } from '../../../src/core/explore/quality/filter-steps.ts';
import { assessQuality } from '../../../src/core/explore/quality/quality.ts';
import { describeMethods } from '../../../src/core/output/methods.ts';
import { hypergeometricUpperTail } from '../../../src/core/stats/hypergeometric.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { labelFreeDesign, metabolicDesign } from '../../../tools/simulator/designs.ts';
import { parseTsv } from '../../support/real-data.ts';
import { simulatedEvidence } from '../../support/simulated.ts';
import { analyse, source } from '../../support/tables.ts';

async function assessed(text, cells) {
  const { results, byAssay, dataset } = await analyse(text, cells);
  const quality = assessQuality(results, byAssay);
  return { results, dataset, quality, advice: quality.advice.map(({ message }) => message) };
}

const FREE = labelFreeDesign(['A', 'B'], 4);
const { text: FREE_TEXT, changed } = simulatedEvidence({ type: 'LF', assignments: FREE });

describe('what looks wrong is said', () => {
  const silac = (swapped) => metabolicDesign(['L', 'H'], ['A', 'B'], 4, swapped, { techreps: 2 });
  const silacText = (cells, options) =>
    simulatedEvidence({ type: 'L', labels: ['L', 'H'], assignments: cells }, options).text;

  test('nothing, for sound experiments with or without changes', async () => {
    expect((await assessed(FREE_TEXT, FREE)).advice).toEqual([]);
    expect((await assessed(silacText(silac([4])), silac([4]))).advice).toEqual([]);
    expect((await assessed(silacText(silac([]), { changedShare: 0 }), silac([]))).advice).toEqual([]);
  });

  test('a sample entered under the wrong condition', async () => {
    const cells = FREE.map((cell) =>
      cell.rawFile.endsWith('B_rep1') ? { ...cell, condition: 'A', biorep: 5 } : cell,
    );
    expect((await assessed(FREE_TEXT, cells)).advice).toEqual([
      expect.stringMatching(/^“simulated_B_rep1” clusters with “B”, not/),
    ]);
  });

  test('an outlying sample', async () => {
    const random = new Random(1);
    const lines = FREE_TEXT.split('\r\n').map((line) => line.split('\t'));
    const column = lines[0].indexOf('Intensity');
    for (const cells of lines)
      if (cells.includes('simulated_A_rep2')) cells[column] *= 2 ** random.normal(0, 2.5);
    expect((await assessed(lines.map((cells) => cells.join('\t')).join('\n'), FREE)).advice).toEqual([
      expect.stringMatching(/^“simulated_A_rep2” is an outlier/),
    ]);
  });

  test('a label swap that the design lacks, even in one technical replicate', async () => {
    const truth = silac([]).map((cell) =>
      cell.biorep === 3 && cell.techrep === 2 ? { ...cell, label: cell.label === 'L' ? 'H' : 'L' } : cell,
    );
    expect((await assessed(silacText(truth), silac([]))).advice).toEqual([
      expect.stringMatching(/in biological replicate 3 \(technical replicate 2\) run against/),
    ]);
  });

  test.each([
    [
      [4, 4, 0.25, 0.25],
      [
        expect.stringMatching(
          /replicates 1 and 2 run against those in biological replicates 3 and 4 \(the typical protein is [3-5]\.\d times/,
        ),
      ],
    ],
    [[4, 4, 4, 4], []],
    [[1.5, 1, 1, 0.65], []],
  ])('a swap in an enrichment, where all heavy peptides are %j times the light', async (factors, advice) => {
    const cells = silac([]);
    const [header, ...rows] = silacText(cells, { changedShare: 0 })
      .trimEnd()
      .split('\r\n')
      .map((line) => line.split('\t'));
    const [heavy, file] = ['Intensity H', 'Raw file'].map((name) => header.indexOf(name));
    for (const row of rows)
      row[heavy] *= factors[cells.find(({ rawFile }) => rawFile === row[file]).biorep - 1];
    const text = [header, ...rows].map((row) => `${row.join('\t')}\n`).join('');
    expect((await assessed(text, cells)).advice).toEqual(advice);
  });
});

test('the methods paragraph names what was left out', async () => {
  const paragraphOf = async (cells) => {
    const { results, dataset } = await analyse(FREE_TEXT, cells);
    return describeMethods(results, dataset, { p: 0.05, log2fc: 0 }).paragraph;
  };
  expect(await paragraphOf(FREE)).not.toContain('left out');
  expect(await paragraphOf(FREE.slice(1))).toContain(`The raw file ${FREE[0].rawFile} was left out.`);
});

test("the figures' numbers add up", async () => {
  const { results, dataset, quality } = await assessed(FREE_TEXT, FREE);
  const tested = results.comparisons[0].p.filter((p) => p >= 0).length;
  expect(proteinSteps(results).at(-1).left).toBe(tested);
  expect(rowSteps(dataset)[0].left).toBe(FREE_TEXT.split('\n').length - 2);
  const inFirst = quality.overlaps.bioreps[0].combinations.filter(({ members }) => members.includes(0));
  expect(inFirst.reduce((sum, { count }) => sum + count, 0)).toBe(quality.identified[0]);
  expect(
    quality.components.scores.map(([first]) => Math.sign(first * quality.components.scores[0][0])),
  ).toEqual([1, 1, 1, 1, -1, -1, -1, -1]);
  expect(quality.correlations.r[0][1]).toBeGreaterThan(quality.correlations.r[0][5]);
});

test('values that are alone in their mixture do not feign agreement between replicates', async () => {
  const cells = metabolicDesign(['L', 'H'], ['A', 'B'], 3, []);
  const lines = simulatedEvidence({ type: 'L', labels: ['L', 'H'], assignments: cells })
    .text.split('\r\n')
    .map((line) => line.split('\t'));
  const [protein, heavy] = ['Leading razor protein', 'Intensity H'].map((name) => lines[0].indexOf(name));
  for (const line of lines) if (/[1-7]$/.test(line[protein])) line[heavy] = '0';
  const { quality } = await assessed(lines.map((line) => line.join('\t')).join('\n'), cells);
  expect(quality.variation[0][1]).toBeGreaterThan(2);
});

test('clustering puts like with like', () => {
  const { order, joins } = cluster([
    [0, 0],
    [9, 9],
    [NaN, 1],
    [9, 7],
    [9, 8],
  ]);
  expect(order.map((at) => [0, 2].includes(at)).join()).toMatch(
    /^true,true,false,false,false$|^false,false,false,true,true$/,
  );
  expect(joins.at(-1).height).toBe(1);
});

test('two branches join at the mean distance of their leaves', () => {
  // 0 and 1 join at 1; 4 is 3.5 from those; 10 and 12 join at 2; and the two groups are 56 / 6 apart.
  const { joins } = cluster([[10], [0], [4], [12], [1]]);
  expect(joins.map(({ height }) => ((height * 56) / 6).toFixed(6)).sort()).toEqual([
    '1.000000',
    '2.000000',
    '3.500000',
    '9.333333',
  ]);
});

test('the methods paragraph follows the settings', async () => {
  const { results, dataset } = await analyse(
    FREE_TEXT,
    FREE,
    { summarisation: 'maxlfq', normalisation: 'none', minPeptides: 3 },
    true,
  );
  const { paragraph, references } = describeMethods(results, dataset, { p: 0.01, log2fc: 1 });
  for (const phrase of [
    'MaxLFQ',
    'No normalisation',
    '3 distinct peptides',
    'paired samples',
    'below 0.01',
    'at least 1',
    "ProteoSign Local's own rule",
  ])
    expect(paragraph).toContain(phrase);
  expect(references.map((reference) => reference.split(' ')[0])).toEqual([
    'Benjamini',
    'Cox',
    'Efstathiou',
    'Law',
    'Li',
    'Smyth',
    'Zhu',
  ]);
});

test('enrichment tests each direction against the tested proteins', async () => {
  const { results } = await analyse(FREE_TEXT, FREE);
  const [comparison] = results.comparisons;
  const genes = (isWanted) => results.rows.gene.filter((_, row) => isWanted(row));
  const tested = genes((row) => comparison.p[row] >= 0 || comparison.detections.has(row));
  const up = genes((row) => comparison.guard.adjP[row] < 0.05 && comparison.log2fc[row] > 0);
  const still = results.rows.id.filter((id, row) => comparison.adjP[row] > 0.5 && !changed.has(id));
  const untested = genes((row) => Number.isNaN(comparison.p[row]) && !comparison.detections.has(row));
  const members = [
    ...up.slice(0, 6).map((gene) => gene.toLowerCase()),
    ...still.slice(0, 4),
    ...untested.slice(0, 5),
    'UNKNOWN',
  ];
  const { library } = await readGmt(
    source(
      `Planted\thttp://x\t${members.join('\t')}\r\nTiny\t\t${up[0]}\r\nQuiet\t\t${still.slice(0, 9).join('\t')}\r\n`,
    ),
  );
  const index = indexGeneSets(results, library, () => []);
  const [{ lists, hitsTable }] = enrichmentOverview(results, { p: 0.05, log2fc: 0 }, index).comparisons;
  const p = hypergeometricUpperTail(6, 10, tested.length, up.length);
  expect(lists[1]).toMatchObject({ tested: tested.length, matched: 15, setsTested: 2 });
  expect(parseTsv(hitsTable)).toEqual([
    expect.objectContaining({
      gene_set: 'Planted',
      higher_in: 'B',
      proteins: up.slice(0, 6).join(';'),
      tested_in_set: '10',
      p: String(p),
      adj_p: String(2 * p),
    }),
  ]);
});
