// From real files to the parameters file and the hand-over, with the design entered in the table.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parsePairs } from '../../src/core/proteosign/parameters/pairs.ts';
import { runReal } from '../support/command.ts';
import { filesOf, hasRealData, parseTsv, readTsv, real } from '../support/real-data.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

async function downloads(app) {
  await app.run();
  await app.click('Methods and files');
  const parameters = await app.download('Download parameters file');
  const handover = await app.download('Download R hand-over');
  const files = await unzip(handover.bytes);
  expect(String(files['parameters.txt'])).toBe(parameters.text);
  return {
    names: [parameters.name, handover.name],
    pairs: parsePairs(parameters.text).pairs,
    files,
    text: (name) => String(files[name]),
  };
}

describe.skipIf(!hasRealData)('through the wizard', () => {
  test('mq-lfq-yeast, by selecting and assigning', async () => {
    const app = await openApp();
    await app.addFiles(filesOf('mq-lfq-yeast'));
    expect(await app.text('.found')).toMatch(/MaxQuant Labels None Raw files 6 .* Rows 10,060/);
    await app.click('Next: Design');
    const rows = readTsv(real('mq-lfq-yeast', 'design.tsv'));
    const named = (isWanted) => rows.filter(isWanted).map((row) => row.raw_file);
    for (const condition of ['G', 'D'])
      await app.assign(
        named((row) => row.condition === condition),
        { condition },
      );
    expect(await app.text('.blockers')).toContain('6 raw files have no biological replicate');
    await app.assign(
      named(() => true),
      { biorep: 1 },
    );
    expect(await app.see(/only one biological replicate/)).toContain('“G” and “D”');
    await app.see(/no p-values/);
    for (const biorep of ['1', '2', '3'])
      await app.assign(
        named((row) => row.biorep === biorep),
        { biorep, techrep: 1 },
      );
    await app.click('Next: Parameters');
    await app.page.getByLabel('Experiment id').fill('Yeast "G"/D');
    await app.page.getByLabel('P threshold').fill('0,01');

    await app.page.goBack();
    expect(await app.page.getByLabel('Biological replicate of 20150805_08_yeast_D2').inputValue()).toBe('2');
    await app.page.goForward();
    expect(await app.page.getByLabel('P threshold').inputValue()).toBe('0.01');

    const { names, pairs, files, text } = await downloads(app);
    expect(names).toEqual(['Yeast_G_D_parameters.txt', 'Yeast_G_D_R.zip']);
    expect(pairs).toMatchObject({
      isLabelFree: 'true',
      procprogram: 'MQ',
      expid: 'Yeast "G"/D',
      Pthreshold: '0.01',
      '!Select_Labels': 'G|D|',
    });
    expect(text('exp_struct.txt')).toBe(rows.map((row) => `${row.raw_file}\t${row.biorep}\t1\t1\n`).join(''));
    expect(text('LFQ_conditions.txt')).toBe(
      rows.map((row) => `${row.raw_file}\tCondition${row.condition === 'G' ? 1 : 2}\n`).join(''),
    );
    const [evidence, proteinGroups] = filesOf('mq-lfq-yeast');
    const measured = (row) => [row.id, row['Raw file'], Number(row.Intensity)];
    expect(parseTsv(text('msdiffexp_peptide.txt')).map(measured)).toEqual(readTsv(evidence).map(measured));
    expect(files['msdiffexp_protein.txt'].equals(readFileSync(proteinGroups))).toBe(true);
  });

  test('mq-silac-ubiquitin, by the context menu, with a filter', async () => {
    const app = await openApp();
    await app.addFiles(filesOf('mq-silac-ubiquitin'));
    expect(await app.choice(/^Metabolic/).isChecked()).toBe(true);
    await app.click('Next: Design');
    await app.click('Select all');
    await app.page.locator('row-table tbody th').first().click({ button: 'right' });
    await app.click(/^Number biological replicates/, app.page.locator('.menu'));
    await app.click('Next: Parameters');
    await app.choice(/^Quantitation filtering/).check();
    expect(await app.text('.blockers')).toContain('Quantitation filtering has no label');
    await app.page.getByLabel('Label to filter').selectOption('L');
    await app.choice(/^Peptide level/).check();
    await app.page.getByLabel('Minimum peptides').fill('1');

    const { pairs, text } = await downloads(app);
    expect(pairs).toMatchObject({
      isLabelFree: 'false',
      isIsobaricLabel: 'false',
      rawfiles_structure: [7, 8, 9]
        .map((run, at) => `20130607_FI_Ubiquitin_${run}\t${at + 1}\t1\t1\t1`)
        .join('\t\t'),
      '!Rename': 'L|L||H|H||',
      quantitation_filtering: 'T',
      filtering_label: 'L',
      peptide_level_filtering: 'T',
      LeastPep: '1',
    });
    expect(text('MSdiffexp_definitions.R')).toContain(
      'filterL <- T\nfilterL_lbl <- "L"\nfilterL_lvl <- T\nAll_MQ_Labels <- c("L", "H")',
    );
    expect(text('README.txt')).toMatch(/proteinGroups\.txt\s+was\s+not\s+given/);
  });

  test('pd-lfq-rnase, by pasting and filling down, gives what the command gives', async () => {
    const app = await openApp();
    await app.addFiles(filesOf('pd-lfq-rnase'));
    await app.click('Next: Design');
    await app.paste(
      'Condition of R_neg_MetChloroform_1.raw',
      [1, 2, 3, 4].map((biorep) => `RNase_neg\t${biorep}\r\n`).join(''),
    );
    await app.type('Condition of R_positive_MetChloroform_1.raw', 'RNase_pos');
    await app.page.getByLabel('Filter raw files').fill('positive');
    await app.click('Select all');
    await app.page.getByLabel('Condition of R_positive_MetChloroform_1.raw').focus();
    await app.click('Fill down condition');
    await app.click(/^Number biological replicates/);
    await app.click('Next: Parameters');

    const { pairs, text } = await downloads(app);
    const { out } = runReal('pd-lfq-rnase');
    expect(pairs).toEqual(parsePairs(readFileSync(join(out, 'parameters.txt'), 'utf8')).pairs);
    for (const name of ['exp_struct.txt', 'LFQ_conditions.txt', 'MSdiffexp_definitions.R', 'samples.tsv'])
      expect(text(name)).toBe(readFileSync(join(out, 'r', name), 'utf8'));
    expect(text('MSdiffexp_definitions.R')).toContain('PDdata <- T');
  });
});
