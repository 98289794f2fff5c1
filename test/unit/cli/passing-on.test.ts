import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import readWorkbook from 'read-excel-file/node';
import { describe, expect, test, vi } from 'vitest';
import { Progress } from '../../../src/cli/progress.ts';
import { writeProjectFile } from '../../../src/core/output/project/project-file.ts';
import { proteosign, scratch } from '../../support/command.ts';
import { SHEET, TWO_BY_THREE, savedProject } from '../../support/projects.ts';
import { designLines, filesOf, hasRealData, readTsv, sheetLines } from '../../support/real-data.ts';

const folderOf = (files) => {
  const folder = scratch(files);
  return (name = '') => join(folder, name);
};

describe('proteosign design', () => {
  test('prints a sheet that run takes beside the data', () => {
    const at = folderOf({ 'evidence.txt': TWO_BY_THREE });
    const { stdout } = proteosign('design', at('evidence.txt'));
    expect(sheetLines(stdout)).toEqual(sheetLines(SHEET));
    writeFileSync(at('mine.tsv'), stdout);
    expect(proteosign('run', at('mine.tsv'), at('evidence.txt'), '--out', at('out')).stdout).toMatch(
      /^B vs A: 400 tested/,
    );
  });

  test.skipIf(!hasRealData)('cannot know of a label swap, which run then reports', () => {
    const files = filesOf('pd-silac-swap');
    // The runs are numbered 1, 2, 5 and 6, which could be times too.
    const at = folderOf({ 'design.tsv': proteosign('design', ...files, '--name-parts', 'replicate').stdout });
    expect(
      proteosign('run', ...files, at('design.tsv'), '--out', at('out'), '--no-data-copy').stderr,
    ).toContain('replicates 3 and 4 run against');
  });

  test.skipIf(!hasRealData)('gives the yeast study its published design', () => {
    const conditions = (lines) => lines.map((line) => line.split('\t').slice(0, 4).join());
    expect(conditions(sheetLines(proteosign('design', ...filesOf('mq-lfq-yeast')).stdout))).toEqual(
      conditions(designLines('mq-lfq-yeast')),
    );
  });
});

test('without replicates there are fold changes, and no p-values or calls', () => {
  const values = Array.from(
    { length: 30 },
    (_, row) => `P${row}\t${1000 * (row + 1)}\t${1000 * (row + 1) * (row === 4 ? 8 : 1)}\n`,
  );
  const at = folderOf({
    'table.tsv': `Protein\tctrl\tdrug\n${values.join('')}`,
    'design.tsv': 'raw_file\tcondition\tbiorep\nctrl\tctrl\t1\ndrug\tdrug\t1\n',
  });
  const { status, stderr } = proteosign(
    'run',
    at('table.tsv'),
    at('design.tsv'),
    '--out',
    at('out'),
    '--report',
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/no p-values/)]);
  const rows = readTsv(at('out/results.tsv'));
  expect(rows[0].protein).toBe('P4');
  expect(Number(rows[0].log2fc)).toBeCloseTo(3, 4);
  expect(new Set(rows.flatMap(({ p, adj_p, t, ci_low, call }) => [p, adj_p, t, ci_low, call]))).toEqual(
    new Set(['']),
  );
  expect(existsSync(at('out/figures/quality/sample-correlation.svg'))).toBe(true);
});

describe('--report', () => {
  const genes = ['SEPT7', 'MARCH1', '1E5', '=1+1', '</script><b>', '_x0041_'];
  const lines = Array.from({ length: 60 }, (_, row) =>
    [
      `P${row}`,
      genes[row] ?? `G${row}`,
      ...[0, 1, 2, 3].map(
        (at) => 1e4 * (row + 1) * (at > 1 && row < 6 ? 4 : 1) * (1 + 0.05 * Math.sin(row * 7 + at * at)),
      ),
    ].join('\t'),
  );
  const files = {
    'table.tsv': `Protein\tGene\tA_1\tA_2\tB_1\tB_2\n${lines.join('\n')}\n`,
    'design.tsv': 'raw_file\tcondition\tbiorep\nA_1\ta/b\t1\nA_2\ta/b\t2\nB_1\t[c]\t1\nB_2\t[c]\t2\n',
  };

  test("writes a workbook with the table's numbers and genes that stay text", async () => {
    const at = folderOf(files);
    expect(proteosign('run', at('table.tsv'), at('design.tsv'), '--out', at('out'), '--report').status).toBe(
      0,
    );
    const sheets = await readWorkbook(at('out/results.xlsx'));
    expect(sheets.map(({ sheet }) => sheet)).toEqual([
      expect.not.stringMatching(/[/[\]]/),
      'Design',
      'Methods',
      'Values by sample name',
    ]);
    const [header, ...rows] = sheets[0].data;
    expect(
      rows
        .slice(0, 6)
        .map(([gene]) => gene)
        .filter((gene) => !gene.includes('_x')),
    ).toEqual(expect.arrayContaining(genes.slice(0, 5)));
    const results = readTsv(at('out/results.tsv'));
    expect(rows.map((cells) => cells[header.indexOf('P-value')])).toEqual(results.map(({ p }) => Number(p)));
    const values = readTsv(at('out/proteins.tsv')).find(({ protein }) => protein === results[0].protein);
    expect(rows[0].slice(-4)).toEqual(Object.values(values).slice(1).map(Number));
    expect(readFileSync(at('out/report.html'), 'utf8')).not.toContain('</script><b>');
  });

  test("leaves nothing of an earlier report beside new results, and all of the user's own files", () => {
    const at = folderOf(files);
    proteosign('run', at('table.tsv'), at('design.tsv'), '--out', at('out'), '--report');
    writeFileSync(at('out/figures/quality/mine.svg'), '');
    proteosign('run', at('table.tsv'), at('design.tsv'), '--out', at('out'));
    expect(
      ['report.html', 'results.xlsx', 'figures/quality/pca.svg', 'figures/quality/mine.svg'].map((name) =>
        existsSync(at(`out/${name}`)),
      ),
    ).toEqual([false, false, false, true]);
  });

  test('of a project has its settings, titles and colours', async () => {
    const blob = await writeProjectFile({ project: await savedProject() });
    const at = folderOf({ 'study.proteosign': Buffer.from(await blob.arrayBuffer()) });
    expect(proteosign('run', at('study.proteosign'), '--out', at('out'), '--report').status).toBe(0);
    const volcano = readFileSync(at('out/figures/1-B_vs_A/volcano.svg'), 'utf8');
    for (const text of ['>Mine<', '#112233', '>P7<']) expect(volcano).toContain(text);
    for (const { call, adj_p, log2fc } of readTsv(at('out/results.tsv')))
      expect(call !== '').toBe(adj_p < 0.01 && Math.abs(log2fc) >= 0.5);
  });
});

test('progress shows on a terminal once a run is long, and is wiped', () => {
  const clock = vi.spyOn(performance, 'now');
  const written = (isTTY) => {
    const texts = [];
    clock.mockReturnValue(0);
    const progress = new Progress({ isTTY, write: (text) => texts.push(text) });
    progress.show('Reading', 0.1);
    clock.mockReturnValue(5000);
    progress.show('Reading', 0.5);
    progress.clear();
    return texts;
  };
  expect([written(true), written(false)]).toEqual([['\r\x1b[KReading… 50%', '\r\x1b[K'], []]);
  clock.mockRestore();
});

test('the data is copied to r/ as a file of its own, unless that is declined', () => {
  const at = folderOf({
    'evidence.txt': TWO_BY_THREE.replace(/\n/g, (_, place) => `\t${place}\n`).replace(/\t\d+\n/, '\tid\n'),
    'design.tsv': SHEET,
  });
  const run = (...flags) =>
    proteosign('run', at('evidence.txt'), at('design.tsv'), '--out', at('out'), ...flags);
  chmodSync(at('evidence.txt'), 0o444);
  run();
  const copy = at('out/r/msdiffexp_peptide.txt');
  const measured = (path) => readTsv(path).map((row) => [row.id, row['Raw file'], row.Intensity]);
  expect(measured(copy)).toEqual(measured(at('evidence.txt')));
  expect([statSync(copy).mode & 0o200, statSync(copy).nlink]).toEqual([0o200, 1]);
  const groups = readTsv(at('out/r/msdiffexp_protein.txt'));
  expect([groups.length, groups[0]['Evidence IDs'].split(';').length, groups[0]['Peptide IDs']]).toEqual([
    400,
    18,
    '0;1;2',
  ]);
  run('--no-data-copy');
  expect([copy, at('out/r/analysis.R')].map(existsSync)).toEqual([false, true]);
});

test('a large table of logarithms is read right, even if its first rows suggest another scale', () => {
  const samples = Array.from({ length: 100 }, (_, at) => `${'AB'[at % 2]}_${(at >> 1) + 1}`);
  // The weakest proteins come first, and look like log10 values.
  const line = (row) =>
    [
      `P${row}`,
      ...samples.map((_, at) =>
        (
          (row < 1500 ? 8 : 16 + (row % 13)) +
          (row === 7 ? at % 2 : 0) +
          0.01 * Math.sin(row + at * at)
        ).toFixed(7),
      ),
    ].join('\t');
  const at = folderOf({
    'table.tsv': `Protein\t${samples.join('\t')}\n${Array.from({ length: 8500 }, (_, row) => line(row)).join('\n')}\n`,
  });
  writeFileSync(
    at('design.tsv'),
    `raw_file\tcondition\tbiorep\n${samples.map((name) => `${name}\t${name.replace('_', '\t')}\n`).join('')}`,
  );
  proteosign('run', at('table.tsv'), at('design.tsv'), '--out', at('out'));
  expect(Number(readTsv(at('out/results.tsv')).find(({ protein }) => protein === 'P7').log2fc)).toBeCloseTo(
    1,
    1,
  );
});
