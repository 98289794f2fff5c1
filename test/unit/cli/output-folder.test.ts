import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  cpSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { proteosign } from '../../support/command.ts';
import { cellsOf } from '../../support/projects.ts';
import {
  STUDY,
  afterARun,
  command,
  contents,
  expectRefusal,
  finished,
  folderWith,
  releaseFolder,
  run,
} from '../../support/run-folders.ts';
import { OWN_COLUMNS, plantedEvidence, sheetWith } from '../../support/studies.ts';

const RECORD = '.proteosign-run.json';

describe('a run refuses to overwrite', () => {
  test('its inputs, under whatever name they are given', () => {
    const folder = folderWith({ 'proteins.tsv': STUDY['evidence.txt'], 'samples.tsv': STUDY['design.tsv'] });
    symlinkSync('proteins.tsv', join(folder, 'link.txt'));
    expectRefusal(
      folder,
      () => command(folder, ['run', 'link.txt', '--design', 'samples.tsv', '--out', '.']),
      /proteins.tsv: .* one of its inputs.*--out another folder/,
      /samples.tsv: .* one of its inputs/,
    );
  });

  test("an earlier run's file that is now an input, unless it would stay the same", () => {
    const folder = afterARun();
    const again = ['run', 'evidence.txt', '--params', 'out/parameters.txt', '--out', 'out'];
    expect(command(folder, again).status).toBe(0);
    expect(contents(folder)).toEqual(contents(finished()));
    expectRefusal(folder, () => command(folder, [...again, '--no-guard']), /parameters.txt: .* its inputs/);
  });

  test('a file, folder or link that no run wrote', () => {
    const folder = folderWith({ ...STUDY, 'out/results.tsv': 'mine', 'out/f-test.tsv/inner': 'mine' });
    symlinkSync('nowhere', join(folder, 'out/samples.tsv'));
    const names = ['results', 'f-test', 'samples'];
    expectRefusal(
      folder,
      () => run(folder),
      ...names.map((name) => RegExp(`${name}.tsv: .* no earlier run`)),
    );
  });

  test('an output that the user has edited', () => {
    const folder = afterARun();
    const path = join(folder, 'out/r/analysis.R');
    writeFileSync(path, readFileSync(path, 'utf8').replace('grey60', 'grey70'));
    expectRefusal(folder, () => run(folder), /analysis.R: .* was changed after/);
  });

  test('a file that is saved while the run writes', () => {
    const folder = afterARun();
    const { stderr } = run(folder, ['--no-guard'], {
      STOP: 'writeFile 2 save',
      SAVED_FILE: 'out/results.tsv',
    });
    expect(stderr).toMatch(/results.tsv: .* was changed after/);
    const before = contents(finished());
    expect(contents(folder)).toEqual({
      ...before,
      'out/results.tsv': `${before['out/results.tsv']}saved meanwhile`,
    });
  });

  test('or remove a file that is saved while the run writes', () => {
    const folder = afterARun();
    const copy = 'out/r/msdiffexp_peptide.txt';
    const { stderr } = run(folder, ['--no-data-copy'], { STOP: 'writeFile 2 save', SAVED_FILE: copy });
    expect(stderr).toMatch(/msdiffexp_peptide.txt: .* while the run was writing/);
    expect(contents(folder)[copy]).toMatch(/saved meanwhile$/);
  });

  test('a folder that another command is writing to', () => {
    const folder = folderWith({ ...STUDY, [`out/.proteosign-${process.pid}.writing`]: '' });
    expectRefusal(folder, () => run(folder), /Another command/);
  });
});

describe('a run removes', () => {
  test("what the earlier one wrote, but no edited file, and none of the user's or R's", () => {
    const folder = afterARun();
    run(folder, ['--imputation', 'minimum']);
    for (const path of ['out/enrichment.tsv', 'out/r/plots.pdf', 'out/r/imputed.tsv'])
      appendFileSync(join(folder, path), 'mine');
    const { status, stderr } = run(folder, ['--no-data-copy', '--preset', 'limma']);
    expect(status).toBe(0);
    expect(stderr).toMatch(/not from this run, and were kept: r\/imputed.tsv and r\/plots.pdf/);
    const after = contents(folder);
    expect(
      ['enrichment.tsv', 'notes.txt', 'r/mine.R', 'r/plots.pdf'].map((at) => after[`out/${at}`]),
    ).toEqual(Array(4).fill('mine'));
    expect(
      Object.keys(contents(finished()))
        .filter((path) => !(path in after))
        .sort(),
    ).toEqual(['out/r/msdiffexp_peptide.txt', 'out/r/msdiffexp_protein.txt']);
  });

  test('nothing outside its folder, whatever the record says', () => {
    const record = JSON.stringify({
      files: { '../precious.txt': createHash('sha256').update('mine').digest('hex') },
    });
    const folder = folderWith({ ...STUDY, 'precious.txt': 'mine', [`out/${RECORD}`]: record });
    expect([run(folder).status, contents(folder)['precious.txt']]).toEqual([0, 'mine']);
  });
});

describe('a run that has no results', () => {
  const apart = ['A', 'B'].flatMap((condition) =>
    [1, 2, 3].map((biorep) => ({
      ...cellsOf([condition], 1)[0],
      rawFile: condition,
      label: String(biorep),
      biorep,
    })),
  );
  const FILES = {
    'apart.txt': plantedEvidence(apart, { proteins: 40, labels: ['1', '2', '3'] }),
    'apart.tsv': sheetWith(apart, OWN_COLUMNS),
  };
  const ARGS = ['run', 'apart.txt', 'apart.tsv', '--out', 'out'];

  test("writes the hand-over beside the user's files", () => {
    const mine = { 'out/results.tsv': 'mine', 'out/proteins.tsv': 'mine', 'out/r/analysis.R': 'mine' };
    const folder = folderWith({ ...FILES, ...mine });
    expect(command(folder, ARGS).stderr).toContain('was written to r/');
    expect(contents(folder)).toMatchObject({ ...mine, 'out/r/RMtags.txt': expect.any(String) });
  });

  test('keeps the earlier results', () => {
    const folder = afterARun();
    cpSync(folderWith(FILES), folder, { recursive: true });
    expectRefusal(folder, () => command(folder, ARGS), /those of the earlier run were kept/);
  });
});

test('a run that is killed as it moves its files is taken back by the next', () => {
  const folder = afterARun();
  expect(run(folder, ['--preset', 'limma'], { STOP: 'renameSync 3 SIGKILL' }).signal).toBe('SIGKILL');
  expect(run(folder, ['--exclude', 'unknown']).status).toBe(1);
  expect(contents(folder)).toEqual(contents(finished()));
});

test("a workbook that was edited in an earlier release's folder is kept, and said to be", () => {
  const folder = folderWith({ ...releaseFolder('6f2c419'), ...STUDY });
  const later = new Date(Date.now() + 60_000);
  utimesSync(join(folder, 'out/results.xlsx'), later, later);
  expect(run(folder).stderr).toMatch(/were kept: results.xlsx\./);
  expectRefusal(folder, () => run(folder, ['--report']), /results.xlsx: .* was changed after/);
});

describe('db', () => {
  const IMPORT = ['db', 'import', 'one', 'out/parameters.txt', 'evidence.txt', '--db'];

  test('discard keeps a file that import found beside the database, or that has changed since', () => {
    const folder = afterARun();
    for (const database of ['beside', 'copies/db']) command(folder, [...IMPORT, database]);
    appendFileSync(join(folder, 'copies/evidence.txt'), 'mine');
    for (const database of ['beside', 'copies/db'])
      expect(command(folder, ['db', 'discard', 'one', '--db', database]).stdout).toMatch(/Kept .*not a copy/);
    expect(contents(folder)).toMatchObject({
      'evidence.txt': STUDY['evidence.txt'],
      'copies/evidence.txt': `${STUDY['evidence.txt']}mine`,
    });
  });

  test.each(['writeFile 1', 'renameSync 2', 'renameSync 3'])(
    'import on a full drive (%s) changes nothing',
    (at) => {
      const folder = afterARun();
      mkdirSync(join(folder, 'copies'));
      cpSync('public/test-data/testdatadb', join(folder, 'copies/db'));
      expectRefusal(
        folder,
        () => command(folder, [...IMPORT, 'copies/db'], { STOP: `${at} ENOSPC` }),
        /is full/,
      );
    },
  );

  test('two databases in one folder have a copy each', () => {
    const folder = afterARun();
    for (const database of ['both/a', 'both/b']) command(folder, [...IMPORT, database]);
    command(folder, ['db', 'discard', 'one', '--db', 'both/a']);
    expect(command(folder, ['db', 'list', '--db', 'both/b']).stdout).toContain('2_evidence.txt');
    expect(contents(folder)['both/2_evidence.txt']).toBe(STUDY['evidence.txt']);
  });

  test('writes through a link, keeps the permissions, and leaves a database that is open elsewhere', () => {
    const folder = folderWith({ db: readFileSync('public/test-data/testdatadb') });
    const [path, link] = [join(folder, 'db'), join(folder, 'link')];
    symlinkSync(path, link);
    chmodSync(path, 0o600);
    proteosign('db', 'query', `UPDATE dataset SET "desc" = 'renamed' WHERE id = 1`, '--db', link);
    expect(proteosign('db', 'list', '--db', path).stdout).toContain('renamed');
    expect(statSync(path).mode & 0o777).toBe(0o600);
    writeFileSync(`${path}-wal`, 'changes');
    expectRefusal(folder, () => proteosign('db', 'discard', '1', '--db', path), /Another program/);
  });
});

test("rebuilding the examples refuses a folder that holds the user's files", () => {
  const folder = folderWith({ 'evidence.txt': 'mine' });
  const args = ['--import', 'tsx', 'tools/build-examples.ts', folder];
  expectRefusal(folder, () => spawnSync(process.execPath, args, { encoding: 'utf8' }), /evidence.txt/);
});
