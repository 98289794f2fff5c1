// Simulated phosphosites in the page: from the first screen to corrected sites, their proteome and their kinases.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulateSites } from '../../tools/simulator/site-study.ts';
import { proteosign, scratch } from '../support/command.ts';
import { parseTsv, readTsv } from '../support/real-data.ts';
import { evidence, tsv } from '../support/tables.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

const namesOf = (...groups) => groups.flatMap((group) => [1, 2, 3, 4].map((at) => `${group}_${at}`));
const study = (samples) => simulateSites({ seed: 5, proteins: 300, sitesPerProtein: 3, samples });
const { sites, siteTable, proteinGroups } = study(namesOf('Control', 'EGF'));
const pairs = (kinase, chosen) =>
  chosen.map(({ protein, residue, position }) => [kinase, protein, residue, position]);
const folder = scratch({
  'Phospho (STY)Sites.txt': [...siteTable()].join(''),
  'proteinGroups.txt': [...proteinGroups()].join(''),
  'lysates.txt': [...study(namesOf('Lysate_A', 'Lysate_B')).proteinGroups()].join(''),
  'lysates-design.tsv': tsv([
    ['sample', 'condition'],
    ...namesOf('Lysate_A', 'Lysate_B').map((name, at) => [name, at < 4 ? 'Control' : 'EGF']),
  ]),
  'kinases.tsv': tsv([
    ['kinase', 'substrate_id', 'residue', 'position'],
    ...pairs('RISING', sites.filter(({ ownChange }) => ownChange > 0).slice(0, 20)),
    ...pairs(
      'CARRIED',
      sites.filter(({ ownChange, proteinChange }) => !ownChange && proteinChange > 0).slice(0, 20),
    ),
  ]),
});
const file = (name) => join(folder, name);
const tiles = async (app) =>
  (await app.page.locator('.tile strong').allTextContents()).slice(0, 2).map(Number);
const countOf = (rows, column) =>
  ['up', 'down'].map((call) => rows.filter((row) => row[column] === call).length);

async function resultsTable(app) {
  await app.click('Methods and files');
  return parseTsv((await app.download('Download the results table only')).text);
}

test('the example goes from the first screen to corrected sites by clicks alone', async () => {
  const truth = new Map(
    readTsv('public/test-data/simulated_phospho_planted_changes.tsv').map((row) => [
      `${row.protein}_${row.site}`,
      Number(row.simulated_corrected_log2fc),
    ]),
  );
  const app = await openApp();
  await app.openExample('Phosphosites with their total proteome (simulated)');
  await app.run();
  await app.see('corrected for the change of the protein');
  expect(await app.text('.proteins thead')).toMatch(
    /Site \(log2\) Protein \(log2\) Corrected log2 fold change/,
  );
  await app.page.locator('protein-panel [data-part=site]').first().waitFor({ state: 'attached' });
  await app.click('Kinases and motifs');
  await app.drawAll();
  const letters = (id) => app.page.locator(`[data-figure=${id}] [data-part=residue]`).allTextContents();
  expect((await letters('motif-up')).filter((letter) => letter === 'R')).toHaveLength(2);
  expect(await letters('motif-down')).toContain('P');

  const rows = await resultsTable(app);
  const shareRight = (call, change) => {
    const called = rows.filter((row) => row[call] === 'up' || row[call] === 'down');
    return called.filter((row) => truth.get(row.site_id) * row[change] > 0).length / called.length;
  };
  expect(rows.filter((row) => row.corrected_call).length).toBeGreaterThan(100);
  expect(shareRight('corrected_call', 'corrected_log2fc')).toBeGreaterThan(0.9);
  expect(shareRight('call', 'log2fc')).toBeLessThan(0.6);
});

test('sites and a proteome are dropped together, and each view, the kinases and the downloads follow', async () => {
  const app = await openApp();
  await app.addFiles([file('proteinGroups.txt'), file('Phospho (STY)Sites.txt')]);
  await app.see("8 samples are matched to the sites' by name");
  const localised = sites.filter(({ localisation }) => localisation >= 0.75).length;
  await app.see(`${localised} of ${sites.length} sites are localised at 0.75`);
  await app.run();
  const corrected = await tiles(app);
  const rows = await resultsTable(app);

  await app.click('Overview');
  await app.click('Sites, as measured');
  await expect.poll(() => tiles(app)).toEqual(countOf(rows, 'call'));
  expect(corrected).toEqual(
    countOf(
      rows.map((row) => ({ call: row.correction === 'corrected' ? row.corrected_call : row.call })),
      'call',
    ),
  );

  await app.click('Kinases and motifs');
  await app.choose('Add a kinase table', file('kinases.tsv'));
  await app.see('2 of 2 kinases changed');
  await app.click('Sites, corrected');
  await app.see('1 of 2 kinases changed');
  await app.click('RISING');
  await app.see('Substrates of RISING');

  await app.click('Total proteome');
  await app.page.getByRole('table', { name: 'Proteins' }).waitFor();
  const ofProteome = await tiles(app);
  await app.click('Quality');
  await app.drawAll();
  const all = await unzip((await app.download('Download all')).bytes);
  expect(countOf(parseTsv(all['proteome/results.tsv'].toString()), 'call')).toEqual(ofProteome);
  expect(parseTsv(all['results.tsv'].toString())).toEqual(rows);
  expect(parseTsv(all['kinases.tsv'].toString())[0].kinase).toBe('RISING');
  expect(all['report.html'].toString()).toContain('Sites against their proteins');

  await app.saved();
  await app.page.reload();
  await app.results();
  expect(await tiles(app)).toEqual(corrected);
  const project = await app.download('Save project');
  const out = scratch({ 'study.proteosign': project.bytes });
  expect(proteosign('run', join(out, 'study.proteosign'), '--out', join(out, 'out')).status).toBe(0);
  expect(readTsv(join(out, 'out', 'results.tsv'))).toEqual(rows);
});

test('a proteome that came first, under other names, is kept and takes a sheet of its own', async () => {
  const app = await openApp();
  await app.addFiles([file('lysates.txt')]);
  await app.addFiles([file('Phospho (STY)Sites.txt')]);
  await app.see('are not named like those of the sites');
  await app.choose('Load a design sheet for it', file('lysates-design.tsv'));
  await app.see('Its design is from lysates-design.tsv');
  await app.run();
  await app.see('corrected for the change of the protein');

  await app.goTo('Files');
  await app.click('Remove lysates.txt');
  await app.run();
  await app.see('The sites are not corrected for their proteins');
  expect(await app.button('Total proteome').count()).toBe(0);
});

test('enriched peptides are offered as sites, and a FASTA file gives their positions', async () => {
  const peptides = ['AASPK', 'CCSPK', 'DDSPK', 'EESPK'];
  const rows = namesOf('Control', 'EGF').flatMap((run, at) =>
    peptides.map((Sequence, peptide) => ({
      Sequence,
      'Modified sequence': `_${Sequence.replace('S', 'S(Phospho (STY))')}_`,
      'Raw file': run,
      Intensity: 1e6 * (1 + peptide + ((at * (peptide + 2)) % 5) / 20),
    })),
  );
  const given = scratch({
    'evidence.txt': evidence(rows),
    'search.fasta': `>sp|P1|A_HUMAN GN=ONE\nMK${peptides.join('')}\n`,
  });
  const app = await openApp();
  await app.addFiles([join(given, 'evidence.txt')]);
  await app.click('Test Phospho sites');
  await app.see('4 modified peptides have no known position');
  await app.choose('Add a FASTA file', join(given, 'search.fasta'));
  await app.see('4 sites.');
  await app.run();
  expect((await app.page.locator('.proteins tbody th').allInnerTexts()).sort()).toEqual([
    'ONE S10',
    'ONE S15',
    'ONE S20',
    'ONE S5',
  ]);
});
