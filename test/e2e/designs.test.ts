import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { labelFreeDesign, mixedDesign } from '../../tools/simulator/designs.ts';
import { scratch } from '../support/command.ts';
import {
  designLines,
  filesOf,
  hasRealData,
  parseTsv,
  readTsv,
  real,
  sheetLines,
} from '../support/real-data.ts';
import { OWN_COLUMNS, calledAmong, plantedEvidence, proteinNumber, sheetWith } from '../support/studies.ts';
import { openApp } from './browser.ts';

async function atDesign(name) {
  const app = await openApp();
  await app.addFiles(filesOf(name));
  await app.goTo('Design');
  return app;
}

const model = async (app) => sheetLines((await app.download('Save sheet')).text);

/** The page's design is the wanted one, and its saved parameters give it again in a new profile. */
async function expectDesign(app, name, wanted = designLines(name)) {
  expect(await model(app)).toEqual(wanted);
  const { path } = await app.download('Save parameters');
  const fresh = await atDesign(name);
  await fresh.choose('Load parameters', path);
  await fresh.see('The design and the parameters are loaded');
  expect(await model(fresh)).toEqual(wanted);
}

describe.skipIf(!hasRealData)('entering a design', () => {
  test('the swap of pd-silac-swap, in the dialog', async () => {
    const app = await atDesign('pd-silac-swap');
    await app.click('Select all');
    await app.click(/^Number biological replicates/);
    await app.name(['Heavy'], 'CL');
    await app.click('Edit label swaps…');
    const dialog = app.page.getByRole('dialog');
    for (const biorep of ['1', '2', '3', '4', '4']) {
      await dialog.getByLabel('Biological replicate').selectOption(biorep);
      await app.click('Add swap');
    }
    expect(await app.text('.affected')).toBe('1 raw file affected: OOPS_6.raw');
    expect(await dialog.getByRole('alert').innerText()).toContain('already in the list');
    for (const biorep of [1, 2]) await dialog.getByLabel(`Light - CL in b${biorep}t1`).check();
    await app.click('Remove selected');
    await app.click('Done');
    await app.name(['Light'], 'NC');
    expect(await app.text('swaps-panel ul')).toBe('NC - CL in b3t1 NC - CL in b4t1');
    await expectDesign(app, 'pd-silac-swap');
  });

  test('mq-tmt16-sars2, through Replication Multiplexing', async () => {
    const app = await atDesign('mq-tmt16-sars2');
    await app.choice(/^Replication Multiplexing/).check();
    const rows = readTsv(real('mq-tmt16-sars2', 'design.tsv')).filter(({ fraction }) => fraction === '1');
    for (const { label, condition, biorep } of rows) await app.assign([label], { condition, biorep }, 'Tags');
    expect(await app.text('.blockers')).toContain('4 tags have no condition: “3”, “4”, “7” and “8”');
    for (const label of [3, 4, 7, 8]) await app.page.getByLabel(`Use ${label}`, { exact: true }).uncheck();
    expect(await app.text('.review')).toMatch(
      /5 further fractions 1 Infected_Calpeptin b2 t1 2 Infected b1 t1 3 unused/,
    );
    await app.click('Undo');
    expect(await app.text('.blockers')).toContain('1 tag has no condition: “8”');
    await app.click('Redo');
    await expectDesign(app, 'mq-tmt16-sars2');
  });

  test('mq-tmt16-sars2 opens on its channels, where the empty ones stand out and replicates number themselves', async () => {
    const app = await atDesign('mq-tmt16-sars2');
    await app.click('Fractions of one mixture');
    expect(await app.see('little signal')).toContain('channels 3, 4, 7 and 8');
    expect(await app.page.locator('tr:has(.faint) .name').allInnerTexts()).toEqual([
      '3 127C',
      '4 128N',
      '7 129C',
      '8 130N',
    ]);
    await app.click('Mark as unused');
    const rows = readTsv(real('mq-tmt16-sars2', 'design.tsv')).filter(({ fraction }) => fraction === '1');
    for (const { label, condition } of rows.toSorted((a, b) => a.biorep - b.biorep))
      await app.type(`Condition of ${label}`, condition);
    await expectDesign(app, 'mq-tmt16-sars2');
  });

  test('a merge and a restore', async () => {
    const app = await atDesign('mq-tmt10-5-mixtures');
    await app.choice(/^Each label is a condition/).check();
    await app.click('Suggest a design');
    await app.click('Use this design');
    const before = await model(app);
    await app.name(['0', '9'], 'Norm');
    expect(await app.text('conditions-panel li')).toBe('Norm merged: 0 and 9');
    expect(
      await app.page
        .getByRole('group', { name: 'In “Norm”, 0 and 9 count as' })
        .getByRole('radio', { name: /^Technical/ })
        .isChecked(),
    ).toBe(true);
    await app.choice(/^Biological replicates/).check();
    const isNorm = (line) => line.includes('\tNorm\t');
    const merged = await model(app);
    expect(merged.filter(isNorm)).toEqual(designLines('mq-tmt10-5-mixtures').filter(isNorm));
    await expectDesign(app, 'mq-tmt10-5-mixtures', merged);

    await app.choice(/^Norm/).check();
    await app.click('Restore');
    await expectDesign(app, 'mq-tmt10-5-mixtures', before);
  });

  test('a layout per mixture, copied from the first', async () => {
    const app = await atDesign('mq-tmt10-5-mixtures');
    await app.paste(
      'Mixture of 161117_SILAC_HeLa_UPS1_TMT10_Mixture1_01',
      Array.from({ length: 15 }, (_, at) => `${Math.floor(at / 3) + 1}\t${(at % 3) + 1}`).join('\n'),
    );
    await app.paste(
      'Condition of 0',
      readTsv(real('mq-tmt10-5-mixtures', 'design.tsv'))
        .slice(0, 10)
        .map(({ condition, biorep }) => `${condition}\t${biorep}`)
        .join('\n'),
    );
    await app.click(/^Copy to the other mixtures/);
    for (const mixture of [2, 3, 4]) {
      const rows = readTsv(real('mq-tmt10-5-mixtures', 'design.tsv')).filter((row) =>
        row.raw_file.endsWith(`Mixture${mixture}_01`),
      );
      await app.page.getByRole('combobox', { name: /^Mixture/ }).selectOption(`Mixture ${mixture}`);
      await app.paste('Condition of 0', rows.map(({ condition }) => condition).join('\n'));
    }
    await expectDesign(app, 'mq-tmt10-5-mixtures');
  });

  test('the unassigned rows can be selected, and two label-free samples swapped', async () => {
    const app = await atDesign('mq-lfq-yeast');
    const rows = readTsv(real('mq-lfq-yeast', 'design.tsv'));
    await app.assign([rows[0].raw_file], { condition: 'G', biorep: 1 });
    await app.click('Select unassigned');
    expect(await app.see('of 6 selected')).toBe('5 of 6 selected');
    await app.loadSheet(real('mq-lfq-yeast', 'design.tsv'));
    await app.click('Edit swapped samples…');
    await app.page.getByRole('dialog').getByLabel('Biological replicate').selectOption('3');
    await app.click('Add swap');
    await app.click('Done');
    const swapped = designLines('mq-lfq-yeast').map((line) =>
      line.replace(/\t([GD])\t3/, (_, name) => `\t${name === 'G' ? 'D' : 'G'}\t3`),
    );
    await expectDesign(app, 'mq-lfq-yeast', swapped);
  });

  test('a reload in mid-design resumes at the same step, without the files', async () => {
    const app = await atDesign('mq-lfq-yeast');
    const rows = readTsv(real('mq-lfq-yeast', 'design.tsv'));
    const enter = async (some) => {
      for (const { raw_file: name, condition, biorep } of some)
        await app.assign([name], { condition, biorep });
    };
    await enter(rows.slice(0, 3));
    await app.saved();
    await app.page.reload();
    await enter(rows.slice(3));
    await expectDesign(app, 'mq-lfq-yeast');
    await app.goTo('Parameters');
    await app.run();
    const counts = await app.text('.tiles');
    await app.saved();
    await app.page.reload();
    await app.results();
    expect(await app.text('.tiles')).toBe(counts);
    await app.click('Methods and files');
    expect(await app.see('will lack its copy')).toContain('“evidence.txt” and “proteinGroups.txt”');
  });

  test('a suggestion is only a preview until it is accepted', async () => {
    const app = await atDesign('mq-silac-108-runs');
    await app.click('Suggest a design');
    expect(await app.page.locator('dialog .sample').allInnerTexts()).toEqual(Array(54).fill('1×4'));
    await app.click('Cancel');
    expect(await model(app)).toEqual([]);
    await app.click('Suggest a design');
    await app.click('Use this design');
    await app.goTo('Parameters');
    await app.run();
    expect(await app.see('never share a mixture')).toContain('144 comparisons cannot be tested');
  });

  test("another experiment's parameters are refused with every mismatch, and change nothing", async () => {
    const { path } = await (await atDesign('pd-lfq-v1')).download('Save parameters');
    const app = await atDesign('mq-silac-ubiquitin');
    await app.loadSheet(real('mq-silac-ubiquitin', 'design.tsv'));
    await app.choose('Load parameters', path);
    await app.see('Nothing was changed');
    expect(await app.page.getByRole('alert').count()).toBe(3);
    expect(await model(app)).toEqual(designLines('mq-silac-ubiquitin'));
  });
});

describe('on simulated data', () => {
  async function started(files) {
    const folder = scratch(files);
    const app = await openApp();
    await app.addFiles(join(folder, 'evidence.txt'));
    await app.goTo('Design');
    return { app, folder };
  }
  async function expectPlantedCalls(app) {
    await app.goTo('Parameters');
    await app.run();
    await app.click('Methods and files');
    const rows = parseTsv((await app.download('Download the results table only')).text);
    expect(calledAmong(rows).filter((row) => proteinNumber(row) < 20)).toHaveLength(20);
  }

  test('a reference is marked with one click, and links the mixtures', async () => {
    const labels = [...'1234'];
    const cells = mixedDesign(labels, ['R A A A', 'R A A A', 'R B B B', 'R B B B']);
    const { app } = await started({
      'evidence.txt': plantedEvidence(cells, { labels, changed: 20, biological: 0.1 }),
    });
    await app.page.getByLabel('1 is a reference channel').check();
    await app.paste('Condition of 2', 'A\nA\nA');
    await app.click(/^Copy to the other mixtures/);
    for (const mixture of [3, 4]) {
      await app.page.getByRole('combobox', { name: /^Mixture/ }).selectOption(`Mixture ${mixture}`);
      await app.paste('Condition of 2', 'B\nB\nB');
    }
    await app.see('The mixtures are linked through “Reference”');
    await expectPlantedCalls(app);
  });

  test('subjects that recur in a sheet propose pairing', async () => {
    const cells = labelFreeDesign(['A', 'B'], 4).map((cell) => ({
      ...cell,
      subject: `patient ${cell.biorep}`,
    }));
    const { app, folder } = await started({
      'evidence.txt': plantedEvidence(cells, { changed: 20, subjects: 1, biological: 0.1 }),
      'design.tsv': sheetWith(cells, { ...OWN_COLUMNS, biorep: 'subject' }),
    });
    await app.loadSheet(join(folder, 'design.tsv'));
    await app.click('Pair the samples');
    expect(await app.page.getByLabel('Subject of simulated_B_rep3').inputValue()).toBe('patient 3');
    await expectPlantedCalls(app);
  });
});
