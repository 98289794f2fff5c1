// Parameters files that ProteoSign's own page saved.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openFile } from '../../src/cli/files.ts';
import { checkLayout } from '../../src/core/design/checks.ts';
import { resolveDesign } from '../../src/core/design/resolve.ts';
import { replicatesOf, withoutConditions } from '../../src/core/model/samples.ts';
import { readParameters } from '../../src/core/proteosign/parameters/parameters.ts';
import { proteosign, scratch } from '../support/command.ts';
import { filesOf, hasCases, readTsv, sharedCase } from '../support/real-data.ts';
import { exampleFiles } from '../support/simulated.ts';
import { read } from '../support/tables.ts';

const DATA = {
  yeast: () => filesOf('mq-lfq-yeast'),
  sars2: () => filesOf('mq-tmt16-sars2'),
  ubi: () => filesOf('mq-silac-ubiquitin'),
  sim_lfq: () => exampleFiles('label_free'),
  sim_silac3: () => exampleFiles('silac_3plex'),
  sim_silac: () => exampleFiles('silac'),
  sim_itraq: () => exampleFiles('pd1_itraq'),
  sim_tmt: () => exampleFiles('tmt_merged'),
};
const dataOf = (name) => Object.entries(DATA).find(([prefix]) => name.startsWith(`${prefix}_`))[1]();
const pathOf = (name) => sharedCase('proteosign-saved', `${name}.parameters.txt`);

async function load(name) {
  const { dataset } = await read(...(await Promise.all(dataOf(name).map(openFile))));
  const { plan, warnings } = await readParameters(await openFile(pathOf(name)), () => dataset);
  const design = resolveDesign(plan.layout, dataset);
  return {
    plan,
    warnings,
    design: withoutConditions(design, plan.settings.excluded),
    findings: checkLayout(plan.layout, dataset, design),
  };
}

/** Each compared condition with its number of biological replicates. */
const SAMPLES = {
  sars2_rm: 'Camostat 3, Infected 3, Mock 3',
  sars2_rm_all_in_tags: 'Calpeptin 3, Camostat 3, Infected 3, Mock 3',
  sim_itraq_merge: '114 3, Late 3',
  sim_lfq_merge: 'Control 4, Treated 4',
  sim_silac3_merge: 'Later 4, L 4',
  sim_silac_swap_filter: 'H 4, L 4',
  sim_tmt_merge_swap: 'Control 3, Treated 3',
  sim_tmt_merge_swap_resaved: 'Control 3, Treated 3',
  sim_tmt_rm_breps_in_files: 'Control 3, Treated 3',
  sim_tmt_rm_conds_in_files: 'One 6, Two 6',
  ubi_silac_filter: 'H 3, L 3',
  yeast_lfq: 'G 3, D 3',
  yeast_lfq_excluded: 'G 3, D 2',
  yeast_lfq_excluded_unassigned: 'G 3, D 2',
  yeast_lfq_swap: 'G 3, D 3',
};

describe.skipIf(!hasCases)('a file that ProteoSign saved', () => {
  test('is listed here', () =>
    expect(readdirSync(sharedCase('proteosign-saved')).sort()).toEqual(
      Object.keys(SAMPLES)
        .map((name) => `${name}.parameters.txt`)
        .sort(),
    ));

  test.each(Object.entries(SAMPLES))('%s loads to %s', async (name, samples) => {
    const { plan, design, warnings, findings } = await load(name);
    expect([...replicatesOf(design)].map(([condition, own]) => `${condition} ${own.length}`).join(', ')).toBe(
      samples,
    );
    expect([warnings, findings.blockers, plan.settings.counting]).toEqual([[], [], 'proteosign']);
  });

  test('exchanges label-free conditions', async () => {
    const { assignments } = (await load('yeast_lfq_swap')).design;
    expect(
      assignments
        .map(({ rawFile, condition }) => `${rawFile.slice(-2)}=${condition}`)
        .sort()
        .join(' '),
    ).toBe('D1=D D2=D D3=G G1=G G2=G G3=D');
  });

  test('means the same when saved a second time', async () =>
    expect((await load('sim_tmt_merge_swap_resaved')).design).toEqual(
      (await load('sim_tmt_merge_swap')).design,
    ));

  test('with each condition in raw files of its own says so, and still gets its hand-over', async () => {
    const name = 'sim_tmt_rm_conds_in_files';
    expect((await load(name)).findings.warnings[0].message).toMatch(
      /Each condition is in raw files of its own/,
    );
    const out = scratch();
    expect(proteosign('run', ...dataOf(name), '--params', pathOf(name), '--out', out)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('was written to r/'),
    });
    expect(
      ['results.tsv', 'r/RMtags.txt', 'r/msdiffexp_peptide.txt'].map((path) => existsSync(join(out, path))),
    ).toEqual([false, true, true]);
  });

  test("keeps about as many yeast proteins as ProteoSign's 684", () => {
    const out = scratch();
    proteosign(
      'run',
      ...dataOf('yeast_lfq'),
      '--params',
      pathOf('yeast_lfq'),
      '--out',
      out,
      '--min-peptides',
      '2',
      '--min-bioreps',
      '2',
    );
    expect(Math.abs(readTsv(join(out, 'proteins.tsv')).length / 684 - 1)).toBeLessThan(0.05);
  });
});
