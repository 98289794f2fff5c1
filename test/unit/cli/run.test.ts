import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeSheet } from '../../../src/core/input/sheets/sheet.ts';
import { proteosign, scratch } from '../../support/command.ts';
import { hasLimma, rscript } from '../../support/limma.ts';
import { parseTsv, readTsv } from '../../support/real-data.ts';
import { assignments, designOf, evidence, psms } from '../../support/tables.ts';

const RUNS = ['run1', 'run10', "it's #3", 'run4'];
const rowsFor = (describeRow) =>
  ['AAK', 'CCK'].flatMap((sequence) =>
    RUNS.map((run, at) => describeRow(sequence, run, 100.5 + 7 * at * at)),
  );
const EVIDENCE = evidence(rowsFor((Sequence, run, Intensity) => ({ Sequence, 'Raw file': run, Intensity })));
const sheetOf = (conditions) =>
  writeSheet(
    designOf(
      RUNS.map((rawFile, at) => ({
        rawFile,
        label: '',
        condition: conditions[at >> 1],
        biorep: (at % 2) + 1,
        techrep: 1,
        fraction: 1,
      })),
    ),
  );

function run(files, ...options) {
  const folder = scratch({ 'design.tsv': sheetOf(['WT', 'WT2']), ...files });
  const data = Object.keys(files)
    .filter((name) => name !== 'design.tsv')
    .map((name) => join(folder, name));
  const out = join(folder, 'out');
  return {
    out,
    text: (path) => readFileSync(join(out, path), 'utf8'),
    ...proteosign('run', ...data, '--design', join(folder, 'design.tsv'), '--out', out, ...options),
  };
}

const measured = (text) => parseTsv(text).map((row) => [row['Raw file'], row.Sequence, row.Intensity]);

describe('the hand-over', () => {
  test("has the files that ProteoSign's script reads, and its README has their limits", () => {
    const { out, text, stderr } = run({ 'evidence.txt': EVIDENCE }, '--p-threshold', '0,01');
    expect(readdirSync(out).sort()).toEqual([
      '.proteosign-run.json',
      'f-test.tsv',
      'parameters.txt',
      'proteins.tsv',
      'r',
      'results.tsv',
      'samples.tsv',
    ]);
    expect(text('samples.tsv')).toBe(
      `sample\tcondition\tbiorep\tmixture\tsubject\trole\tname\traw_files\n${['WT_1\tWT\t1', 'WT_2\tWT\t2', 'WT2_1\tWT2\t1', 'WT2_2\tWT2\t2'].map((start, at) => `${start}\t1\t\tsample\t${RUNS[at]}\t${RUNS[at]}\n`).join('')}`,
    );
    expect(measured(text('r/msdiffexp_peptide.txt'))).toEqual(measured(EVIDENCE));
    expect(text('r/exp_struct.txt')).toBe(
      '"it\'s #3"\t1\t1\t1\nrun1\t1\t1\t1\nrun4\t2\t1\t1\nrun10\t2\t1\t1\n',
    );
    expect(text('r/LS_array.txt').split('\n')).toHaveLength(2);
    expect(text('r/MSdiffexp_definitions.R')).toMatch(
      /^PDdata <- F\nLabelFree <- T\n.*pThreshold <- 0.01\n.*FNenrichment <- F\n.*addLabel\("Condition1", c\(""\)\)\naddLabel\("Condition2", c\(""\)\)\n$/s,
    );
    for (const limit of ['Condition1 is “WT”', 'get(conditions[1])', 'proteinGroups.txt']) {
      expect(text('r/README.txt')).toContain(limit);
      expect(stderr).not.toContain(limit);
    }
  });

  test('joins several PSM files, and makes re-saved ones standard', () => {
    const rows = rowsFor((sequence, name, area) => ({
      'Annotated Sequence': sequence,
      'Spectrum File': name,
      'Precursor Area': area,
    }));
    const [first, second] = [RUNS.slice(0, 2), RUNS.slice(2)].map((names) =>
      rows.filter((row) => names.includes(row['Spectrum File'])),
    );
    const european = psms(second.map((row) => ({ Extra: 'x', ...row })))
      .replaceAll('\t', ';')
      .replaceAll('.5', ',5');
    const copy = parseTsv(
      run({ 'a.txt': psms(first), 'b.csv.gz': gzipSync(european) }).text('r/msdiffexp_peptide.txt'),
    );
    expect(copy.map((row) => [row['Spectrum File'], Number(row['Precursor Abundance'])])).toEqual(
      [...first, ...second].map((row) => [row['Spectrum File'], row['Precursor Area']]),
    );
  });

  test('under Replication Multiplexing has placeholders and the two tables', () => {
    const rows = ['AAK', 'CCK'].map((sequence) => ({
      'Annotated Sequence': sequence,
      114: 10,
      115: 12,
      116: 30,
      117: 29,
    }));
    const { text } = run({
      'PSMs.txt': psms(rows),
      'design.tsv': writeSheet(
        designOf(
          assignments('run1.raw,114,A,1', 'run1.raw,115,A,2', 'run1.raw,116,B b,1', 'run1.raw,117,B b,2'),
        ),
      ),
    });
    expect(text('r/exp_struct.txt')).toBe('RM_exmpl1\t1\t1\t1\nRM_exmpl2\t2\t1\t1\n');
    expect(text('r/RMrawfiles.txt')).toBe('1\trun1.raw\t-\t1\t1\t-\ttrue\tfalse\n');
    expect(text('r/RMtags.txt')).toContain('3\t116\t1\t-\t-\tCondition2\ttrue\tfalse\n');
    expect(text('r/MSdiffexp_definitions.R')).toContain(
      'RMisused <- T\nRMbrepsinrawfiles <- F\nRMtrepsinrawfiles <- T\nRMconditionsinrawfiles <- F\n',
    );
  });

  test.skipIf(!hasLimma)("keeps users' text as text in R", () => {
    const conditions = ['"); file.create("ran"); ("', "=é\\n 'x' #1"];
    const { out, status } = run(
      { 'evidence.txt': EVIDENCE, 'design.tsv': sheetOf(conditions) },
      '--id',
      '../../a"b',
      '--description',
      'x\nfile.create("ran")',
    );
    const folder = join(out, 'r');
    const script = `hex <- function(x) writeLines(paste(charToRaw(x), collapse = ""))
      addLabel <- function(x, y) hex(x)
      source("MSdiffexp_definitions.R")
      hex(outputFigsPrefix)
      for (x in unique(read.table(LFQ_conditions_file)$V2)) hex(x)`;
    const printed = rscript(folder, join(scratch({ 'check.R': script }), 'check.R'));
    expect(status).toBe(0);
    expect(
      printed
        .trim()
        .split(/\s+/)
        .map((line) => Buffer.from(line, 'hex').toString()),
    ).toEqual(['Condition1', 'Condition2', 'a_b', 'Condition2', 'Condition1']);
    rscript(folder, 'analysis.R');
    expect(readTsv(join(folder, 'results-limma.tsv'))[0]).toMatchObject({
      denominator: conditions[0],
      numerator: `'${conditions[1]}`,
      p: expect.stringMatching(/\d/),
    });
    expect(existsSync(join(folder, 'ran'))).toBe(false);
  });

  test('can be written over the folder that holds its own input', () => {
    const { out, text } = run({ 'evidence.txt': EVIDENCE });
    const copy = text('r/msdiffexp_peptide.txt');
    expect(
      proteosign(
        'run',
        join(out, 'r', 'msdiffexp_peptide.txt'),
        '--params',
        join(out, 'parameters.txt'),
        '--out',
        out,
      ).status,
    ).toBe(0);
    expect(text('r/msdiffexp_peptide.txt')).toBe(copy);
  });
});

test('a corrected experiment type is repeated by the parameters file', () => {
  const silac = evidence(
    rowsFor((Sequence, name, Intensity) => ({
      Sequence,
      'Raw file': name,
      Intensity,
      'Intensity L': 1,
      'Intensity H': 2,
    })),
  );
  const { out, text } = run({ 'evidence.txt': silac }, '--type', 'LF');
  const again = scratch();
  proteosign('run', join(out, '..', 'evidence.txt'), '--params', join(out, 'parameters.txt'), '--out', again);
  expect(readFileSync(join(again, 'results.tsv'), 'utf8')).toBe(text('results.tsv'));
});

describe('bad input exits 1 with the problem, no stack trace and no output', () => {
  test.each([
    [['--min-peptides', '0'], /--min-peptides is “0”/],
    [['--normalisation', 'vsn'], /must be one of: mode, median, quantile, none/],
    [['--frobnicate'], /Unknown option '--frobnicate'/],
    [['--exclude', 'KO'], /no condition “KO”/],
    [['--min-bioreps', '3'], /Lower it to 2/],
    [['--type', 'IL'], /no isobaric intensity columns/],
    [['--params', 'x'], /either --design SHEET or --params FILE/],
    [['absent.txt'], /absent.txt: There is no such file/],
  ])('%j', (options, message) => {
    const { status, stderr, out } = run({ 'evidence.txt': EVIDENCE }, ...options);
    expect(status).toBe(1);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(out)).toBe(false);
  });

  test('an unknown command', () =>
    expect(proteosign('analyse')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no command “analyse”'),
    }));
});
