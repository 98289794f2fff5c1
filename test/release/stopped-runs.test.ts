import { beforeAll, describe, expect, test } from 'vitest';
import { afterARun, contents, expectRefusal, finished, run } from '../support/run-folders.ts';

describe('a run that is stopped while it writes', () => {
  const OTHER = ['--preset', 'limma'];
  let calls, completed;
  beforeAll(() => {
    const folder = afterARun();
    calls = JSON.parse(run(folder, OTHER, { COUNT_CALLS: '1' }).stdout.trim().split('\n').at(-1));
    completed = contents(folder);
  });
  const STAGES = [
    ['the journal', () => 'writeFileSync 1'],
    ['the first folder', () => 'mkdir 1'],
    ['the first file', () => 'writeFile 1'],
    ['a later file', () => `writeFile ${calls.writeFile >> 1}`],
    ['the record', () => `writeFile ${calls.writeFile}`],
  ];
  const MOVES = [
    ['the start of the moves', () => 'renameSync 1'],
    ['moving the earlier files aside', () => `renameSync ${calls.renameSync >> 2}`],
    ['moving the new files in', () => `renameSync ${calls.renameSync - 5}`],
    ['the last move', () => `renameSync ${calls.renameSync}`],
  ];

  test.each([...STAGES, ...MOVES])('by a full drive at %s says so, and changes nothing', (_, stage) => {
    const folder = afterARun();
    expectRefusal(
      folder,
      () => run(folder, OTHER, { STOP: `${stage()} ENOSPC` }),
      /drive is full.*Free some/,
    );
  });

  test.each(STAGES)('by Ctrl+C at %s changes nothing', (_, stage) => {
    const folder = afterARun();
    expect(run(folder, OTHER, { STOP: `${stage()} SIGINT` }).signal).toBe('SIGINT');
    expect(contents(folder)).toEqual(contents(finished()));
  });

  test('by Ctrl+C during the moves completes them', () => {
    const folder = afterARun();
    run(folder, OTHER, { STOP: `renameSync ${calls.renameSync >> 1} SIGINT` });
    expect(contents(folder)).toEqual(completed);
  });

  test.each(STAGES)('by a kill at %s leaves the earlier results, and the next run clears up', (_, stage) => {
    const folder = afterARun();
    expect(run(folder, OTHER, { STOP: `${stage()} SIGKILL` }).signal).toBe('SIGKILL');
    expect(contents(folder)).toMatchObject(contents(finished()));
    run(folder, OTHER);
    expect(contents(folder)).toEqual(completed);
  });

  test.each(MOVES)('by a kill at %s is taken back by the next run, even one that fails', (_, stage) => {
    const folder = afterARun();
    expect(run(folder, OTHER, { STOP: `${stage()} SIGKILL` }).signal).toBe('SIGKILL');
    expect(run(folder, ['--exclude', 'unknown']).status).toBe(1);
    expect(contents(folder)).toEqual(contents(finished()));
  });
});
