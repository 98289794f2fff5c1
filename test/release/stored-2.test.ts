import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withNames } from '../../src/core/explore/annotation/naming.ts';
import { readProjectFile } from '../../src/core/output/project/project-file.ts';
import { resultsTable } from '../../src/core/output/tables.ts';
import { Pipeline } from '../../src/core/pipeline/run.ts';
import { Workspace, emptyProject } from '../../src/state/workspace.ts';
import { migrate, projectOf } from '../../src/storage/project.ts';
import { proteosign, scratch } from '../support/command.ts';
import { parseTsv } from '../support/real-data.ts';
import { source } from '../support/tables.ts';
import { expectSameResults, projectPath, savedStudy } from './format-2.ts';

describe.each(['paired', 'labelled'])('the %s study that release 6f2c419 saved', (name) => {
  const { record, files, parameters, evidence, results } = savedStudy(name);

  async function fromStore() {
    const blobOf = (base64) => new Blob([Buffer.from(base64, 'base64')]);
    return projectOf(
      await migrate({ record, files: files.map((file) => ({ ...file, parts: file.parts.map(blobOf) })) }),
    );
  }
  const fromFile = async () => ({
    ...emptyProject(),
    ...(await readProjectFile(source(readFileSync(projectPath(name))))).project,
  });

  function commandResults(...inputs) {
    const out = scratch();
    const { status, stderr } = proteosign('run', ...inputs, '--out', out);
    expect(status, stderr).toBe(0);
    return readFileSync(join(out, 'results.tsv'), 'utf8');
  }

  test.each([
    ['the store', fromStore],
    ['its project file', fromFile],
  ])("opens whole from %s, and gives that release's numbers", async (_, open) => {
    const workspace = new Workspace();
    workspace.open(await open());
    const { layout, settings, design, dataset } = workspace.study;
    expect(workspace.project).toMatchObject({ display: record.display, wasAnalysed: true, corrections: [] });
    expect(layout).toMatchObject(record.plan.layout);
    expect(settings).toMatchObject({ ...record.plan.settings, minLog2fc: record.foldThreshold });
    expect(workspace.canOpen('results')).toBe(true);
    const analysis = await new Pipeline(workspace.files).analyse({
      experimentType: dataset.experimentType,
      design,
      settings,
    });
    expectSameResults([...resultsTable(await withNames(analysis.results))].join(''), results);
  });

  test("gives that release's numbers when the command runs its project file", () => {
    expectSameResults(commandResults(projectPath(name)), results);
  });

  test("gives that release's numbers from its parameters file, which never held the minimum fold change", () => {
    const folder = scratch({ 'evidence.txt': evidence, 'parameters.txt': parameters });
    const inputs = [join(folder, 'evidence.txt'), '--params', join(folder, 'parameters.txt')];
    expectSameResults(commandResults(...inputs, '--min-log2fc', String(record.foldThreshold)), results);
  });
});

test('the minimum fold change decides some calls of the paired study, so losing it would show', () => {
  const rows = parseTsv(savedStudy('paired').results).filter(({ adj_p }) => adj_p && adj_p < 0.01);
  const isCalled = ({ call }) => ['up', 'down'].includes(call);
  expect(new Set(rows.map(isCalled))).toEqual(new Set([true, false]));
});
