import { describe, expect, test } from 'vitest';
import {
  STUDY,
  contents,
  expectRefusal,
  finished,
  folderWith,
  releaseFolder,
  run,
} from '../support/run-folders.ts';

describe.each(['eab0694', '6f2c419'])('a folder that release %s wrote', (release) => {
  const written = releaseFolder(release);

  test('is run into again, and keeps nothing of the earlier run', () => {
    const folder = folderWith({ ...written, ...STUDY, 'out/notes.txt': 'mine', 'out/r/mine.R': 'mine' });
    expect(run(folder).status).toBe(0);
    expect(Object.keys(contents(folder)).sort()).toEqual(Object.keys(contents(finished())).sort());
  });

  test("may hold the user's files under an output's name", () => {
    const edited = ['out/proteins.tsv', 'out/r/analysis.R'].map((path) => [path, `${written[path]}mine`]);
    const folder = folderWith({
      ...written,
      ...STUDY,
      ...Object.fromEntries(edited),
      'out/results.tsv': 'a',
    });
    expectRefusal(folder, () => run(folder), /out.proteins.tsv/, /analysis.R/, /results.tsv/);
  });
});
