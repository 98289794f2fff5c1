import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { findOnPath } from '../../scripts/browser.js';
import { writeSheet } from '../../src/core/input/sheets/sheet.ts';
import { correlation, median } from '../../src/core/stats/descriptive.ts';
import { labelFreeDesign } from '../../tools/simulator/designs.ts';
import { worstRelativeError } from '../support/agreement.ts';
import { runReal, scratch } from '../support/command.ts';
import {
  designLines,
  filesOf,
  hasRealData,
  parseTsv,
  readTsv,
  real,
  sheetLines,
} from '../support/real-data.ts';
import { simulatedEvidence } from '../support/simulated.ts';
import { designOf } from '../support/tables.ts';
import { openApp } from './browser.ts';
import { unzip } from './wizard.ts';

const figure = (app, id) => app.page.locator(`[data-figure="${id}"] svg`);
const number = (text) => Number(text.replace('−', '-').replace(/^r = |,/g, ''));

/** Turns a pixel position back into a value, by the axis' own tick labels: what a reader of the figure does. */
async function axis(svg, name) {
  const ticks = await svg
    .locator(`[data-part="${name}-axis tick label"] text`)
    .evaluateAll((all) => all.map((tick) => [tick.textContent, tick.getAttribute('transform')]));
  const points = ticks
    .filter(([text]) => text)
    .map(([text, transform]) => [number(text), Number(transform.match(/[-\d.]+/g)[name === 'x' ? 0 : 1])]);
  const [[firstValue, firstPixel], [lastValue, lastPixel]] = [points[0], points.at(-1)];
  const perPixel = (lastValue - firstValue) / (lastPixel - firstPixel);
  return {
    valueAt: (pixel) => firstValue + (pixel - firstPixel) * perPixel,
    slack: Math.abs(perPixel) * 0.2,
  };
}

/** The dots of one colour are exactly these points. */
async function expectDots(svg, sign, wanted) {
  const [x, y] = [await axis(svg, 'x'), await axis(svg, 'y')];
  const path = await svg.locator(`[data-direction="${sign}"]`).getAttribute('d');
  const dots = [...path.matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, left, top]) => [
    x.valueAt(Number(left)),
    y.valueAt(Number(top)),
  ]);
  expect(dots).toHaveLength(wanted.length);
  expect(
    wanted.filter(([a, b]) => !dots.some(([c, d]) => Math.abs(a - c) < x.slack && Math.abs(b - d) < y.slack)),
  ).toEqual([]);
}

async function barHeights(svg) {
  const y = await axis(svg, 'y');
  const tops = await svg
    .locator('[data-part=rect] rect')
    .evaluateAll((all) => all.map((bar) => Number(bar.getAttribute('y'))));
  return tops.map((top) => Math.round(y.valueAt(top)) + 0);
}

const signOf = (row, p = 0.05, least = 0) =>
  row.adj_p_guarded < p && Math.abs(row.log2fc) >= least ? Math.sign(row.log2fc) : 0;
const present = (values) => values.filter((value) => value !== '').map(Number);

describe.skipIf(!hasRealData).each(['mq-lfq-yeast', 'mq-tmt16-sars2', 'pd-silac-swap'])('%s', (name) => {
  async function opened() {
    const { out } = runReal(name);
    const [all, proteins, samples] = ['results', 'proteins', 'samples'].map((table) =>
      readTsv(join(out, `${table}.tsv`)),
    );
    const rows = all.filter(
      (row) => row.numerator === all[0].numerator && row.denominator === all[0].denominator,
    );
    const app = await openApp();
    await app.analyse(filesOf(name), real(name, 'design.tsv'));
    return { app, all, rows, tested: rows.filter(({ p }) => p !== ''), proteins, samples };
  }

  test("the figures show the command's results", async () => {
    const { app, rows, tested, proteins, samples } = await opened();
    const { numerator, denominator } = rows[0];
    const called = (word) => rows.filter(({ call }) => call === word).length;
    const only = (condition) => rows.filter(({ status }) => status === `only in ${condition}`).length;
    expect((await app.page.locator('.tile strong').allInnerTexts()).map(number)).toEqual([
      called('up'),
      called('down'),
      ...(called('marginal') > 0 ? [called('marginal')] : []),
      only(numerator),
      only(denominator),
      tested.length,
    ]);

    await app.click('Figures');
    await app.drawAll();
    const compared = samples
      .filter(({ condition }) => [numerator, denominator].includes(condition))
      .map(({ sample }) => sample);
    const meanOf = ({ protein }) =>
      present(compared.map((sample) => proteins.find((row) => row.protein === protein)[sample])).reduce(
        (sum, value, _, { length }) => sum + value / length,
        0,
      );
    const ranked = tested.toSorted((a, b) => a.log2fc - b.log2fc);
    for (const sign of [-1, 0, 1]) {
      const own = tested.filter((row) => signOf(row) === sign && row.call !== 'marginal');
      await expectDots(
        figure(app, 'volcano'),
        sign,
        own.map((row) => [row.log2fc, -Math.log10(row.p)]),
      );
      await expectDots(
        figure(app, 'ma'),
        sign,
        own.map((row) => [meanOf(row), row.log2fc]),
      );
      await expectDots(
        figure(app, 'ranked-fold-change'),
        sign,
        own.map((row) => [ranked.indexOf(row) + 1, row.log2fc]),
      );
    }
    const hollow = await figure(app, 'volcano')
      .locator('[data-call=marginal]')
      .evaluateAll((paths) => paths.flatMap((path) => path.getAttribute('d').match(/M/g)));
    expect(hollow).toHaveLength(tested.filter(({ call }) => call === 'marginal').length);
    expect(await barHeights(figure(app, 'p-value-histogram'))).toEqual(
      Array.from({ length: 20 }, (_, bin) => tested.filter(({ p }) => Math.floor(p * 20) === bin).length),
    );
    expect(
      (await barHeights(figure(app, 'fold-change-histogram'))).reduce((sum, height) => sum + height),
    ).toBe(tested.length);
    const column = (sample) => proteins.map((row) => (row[sample] === '' ? NaN : Number(row[sample])));
    const ratios = (biorep) =>
      column(`${numerator}_${biorep}`).map((value, at) => value - column(`${denominator}_${biorep}`)[at]);
    const firstPair = name === 'pd-silac-swap' ? [ratios(1), ratios(2)] : compared.slice(0, 2).map(column);
    expect(
      number(await figure(app, 'replicate-scatter').locator('[data-part=r]').first().textContent()),
    ).toBeCloseTo(correlation(...firstPair).r, 2);
    const heatRows = await figure(app, 'heat-map').locator('[data-part=rows] text').allTextContents();
    expect(heatRows.length === 1 ? Number.parseInt(heatRows[0]) : heatRows.length).toBe(
      Math.min(150, called('up') + called('down')),
    );

    await app.click('Quality');
    await app.drawAll();
    expect(await figure(app, 'pca').locator('circle title').allTextContents()).toEqual(
      samples.map((sample) => sample.name),
    );
    const boxes = figure(app, 'intensities-after-normalisation');
    const y = await axis(boxes, 'y');
    const medians = await boxes
      .locator('[data-part=box] line')
      .evaluateAll((all) => all.map((line) => Number(line.getAttribute('y1'))));
    expect(medians.map(y.valueAt)).toEqual(
      samples.map(({ sample }) => expect.closeTo(median(present(proteins.map((row) => row[sample]))), 2)),
    );
    expect(await barHeights(figure(app, 'missing-values'))).toEqual(
      samples.map(({ sample }) =>
        Math.round((100 * proteins.filter((row) => row[sample] === '').length) / proteins.length),
      ),
    );
    expect(
      (await figure(app, 'proteins-left').locator('[data-part=left]').allTextContents()).map(number),
    ).toEqual(expect.arrayContaining([rows.length, proteins.length]));
    const overlaps = (await figure(app, 'overlap-conditions').locator('[data-sets]').allTextContents()).map(
      number,
    );
    expect(overlaps.reduce((sum, value) => sum + value)).toBe(
      rows.filter(({ status }) => !/^(no usable|only shared|rejected|q-value)/.test(status)).length -
        rows.filter(({ status, peptides }) => status === 'only identified by site' && peptides === '0')
          .length,
    );
  });

  test('the exported files open', async () => {
    const { app, all, tested } = await opened();
    const [svg, png, pdf] = [
      await app.download('Save Volcano plot as SVG'),
      await app.download('Save Volcano plot as PNG'),
      await app.download('Save Volcano plot as PDF'),
    ];
    const files = await unzip((await app.download('Download all')).bytes);
    const folder = scratch({
      'volcano.svg': svg.bytes,
      'volcano.png': png.bytes,
      'report.html': files['report.html'],
    });
    const viewer = { page: await app.page.context().newPage() };
    const view = (file) => viewer.page.goto(pathToFileURL(join(folder, file)).href);

    await view('volcano.svg');
    await expectDots(
      viewer.page.locator('svg'),
      -1,
      tested.filter((row) => signOf(row) < 0).map((row) => [row.log2fc, -Math.log10(row.p)]),
    );
    await view('volcano.png');
    expect(await viewer.page.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(1800);
    expect(pdf.bytes.toString('latin1')).toMatch(/^%PDF(?!.*\/Subtype \/Image)/s);
    if (findOnPath('pdftotext'))
      expect(execFileSync('pdftotext', [pdf.path, '-'], { encoding: 'utf8' })).toContain('−log10 p-value');

    const inPage = parseTsv(String(files['results.tsv']));
    expect(inPage.map(({ protein, status }) => protein + status)).toEqual(
      all.map(({ protein, status }) => protein + status),
    );
    expect(
      worstRelativeError(
        inPage.map(({ p }) => p),
        all.map(({ p }) => p),
      ),
    ).toBeLessThan(1e-9);
    expect(parseTsv(String(files['significant.tsv']))).toHaveLength(
      all.filter((row) => /up|down/.test(row.call) || row.status.startsWith('only in')).length,
    );
    expect(sheetLines(String(files['design.tsv']))).toEqual(designLines(name));
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining(['proteins.tsv', 'parameters.txt', 'r/analysis.R', 'figures/quality/pca.svg']),
    );

    const requests = [];
    viewer.page.on('request', (request) => requests.push(request.url()));
    await view('report.html');
    const comparisons = [...new Set(all.map((row) => `${row.numerator} vs ${row.denominator}`))];
    expect(await viewer.page.locator('h2').allInnerTexts()).toEqual([
      ...comparisons,
      ...(comparisons.length > 1 ? ['All comparisons'] : []),
      'Quality',
      'Methods',
    ]);
    expect(await viewer.page.locator('svg').count()).toBe(
      Object.keys(files).filter((path) => path.endsWith('.svg')).length,
    );
    expect(await viewer.page.locator('body').innerText()).toMatch(
      /ProteoSign Local \d+\.\d+\.\d+.*weighs each value by its precision.*Smyth GK/s,
    );
    expect(requests).toHaveLength(1);
  });
});

describe.skipIf(!hasRealData)('exploring', () => {
  test('the table, the volcano and the protein panel are linked, and thresholds apply at once', async () => {
    const tested = readTsv(join(runReal('mq-lfq-yeast').out, 'results.tsv')).filter(({ p }) => p !== '');
    const app = await openApp();
    await app.analyse(filesOf('mq-lfq-yeast'), real('mq-lfq-yeast', 'design.tsv'));
    const volcano = figure(app, 'volcano');
    const genes = () => app.page.locator('protein-table tbody th').allInnerTexts();

    await app.page.getByLabel('Search').fill('heat shock protein 26, P22943');
    expect(await genes()).toEqual(['HSP26', 'HSP12']);
    await app.click('log2 fold change');
    expect(await genes()).toEqual(['HSP12', 'HSP26']);
    await app.page.getByLabel('Label HSP12 in the figures').check();
    await expect.poll(() => volcano.locator('[data-part=protein]').allTextContents()).toEqual(['HSP12']);
    await app.button('HSP26').hover();
    await volcano.scrollIntoViewIfNeeded();
    await app.button('HSP26').hover();
    const ring = await volcano
      .locator('[data-ring=hovered]')
      .evaluate((circle) => ({ x: circle.cx.baseVal.value, y: circle.cy.baseVal.value }));
    await volcano.click({ position: ring });
    expect(await app.text('.protein-name')).toBe('HSP26 P15992');
    expect(await app.text('protein-table tr.selected th')).toBe('HSP26');
    await app.page.getByText('Values and 12 peptides').click();
    await expect.poll(() => app.page.locator('.peptides tbody tr').count()).toBe(13);

    await app.click('Flip direction');
    await app.page.getByLabel('Adjusted p below').fill('0,01');
    await app.page.getByLabel('Minimum log2 fold change').fill('3');
    const up = tested.filter((row) => signOf(row, 0.01, 3) < 0);
    expect([await app.text('h1'), await app.text('.tile')]).toEqual(['G vs D', `${up.length} higher in G`]);
    await expect
      .poll(() => volcano.locator('[data-part=legend]').textContent())
      .toContain(`Higher in G (${up.length})`);
    await expectDots(
      volcano,
      1,
      up.map((row) => [-row.log2fc, -Math.log10(row.p)]),
    );
  });

  test('pd-silac-swap with its swap left out is noticed, with a link back to the design', async () => {
    const unswapped = readFileSync(real('pd-silac-swap', 'design.tsv'), 'utf8')
      .replaceAll('Heavy\tNC', 'Heavy\tCL')
      .replaceAll('Light\tCL', 'Light\tNC');
    const app = await openApp();
    await app.analyse(filesOf('pd-silac-swap'), join(scratch({ 'design.tsv': unswapped }), 'design.tsv'));
    expect(await app.see('run against')).toMatch(
      /replicates (3 and 4|1 and 2) run against those in biological replicates (1 and 2|3 and 4)/,
    );
    await app.click('Check the design');
    await app.choose('Load sheet', real('pd-silac-swap', 'design.tsv'));
    await app.see('in b4t1');
    await app.goTo('Results');
    await app.results();
    await app.click('Analyse with no normalisation');
    await app.results();
    await app.click('Quality');
    await figure(app, 'pca').waitFor();
    expect(await app.page.locator('results-view > .message').allInnerTexts()).toEqual([]);
  });

  test('gene sets are tested, and kept for later projects', async () => {
    const app = await openApp();
    await app.analyse(
      filesOf('mq-proteingroups-ubilength'),
      real('mq-proteingroups-ubilength', 'design.tsv'),
    );
    await app.page.getByLabel('Comparison').selectOption('Ubi6 vs Ctrl');
    await app.click('Enrichment');
    await app.choose('Load gene sets', real('gene-sets', 'Human_Reactome_November_17_2020_symbol.gmt'));
    await app.button('Remove this library').waitFor();
    const matching = await app.see('matched an identifier');
    const sets = parseTsv((await app.download('Save table')).text);
    await app.drawAll();
    expect(await figure(app, 'enrichment-ranks').locator('[data-part=set]').count()).toBeGreaterThan(2);
    // Long ubiquitin chains pull down the proteasome.
    const proteasome = sets.filter(
      ({ comparison, name }) => comparison === 'Ubi6 vs Ctrl' && /^degradation of axin$/i.test(name),
    );
    expect(proteasome.filter((row) => row.direction === 'up' && row.adj_p < 0.001)).toHaveLength(2);
    await app.saved();
    await app.page.reload();
    await app.page.getByLabel('Comparison').selectOption('Ubi6 vs Ctrl');
    await app.click('Enrichment');
    expect(await app.see('matched an identifier')).toBe(matching);
  });

  test('a failure of the gene sets across the comparisons is shown', async () => {
    const app = await openApp({
      before: `const { postMessage } = Worker.prototype;
        Worker.prototype.postMessage = function (message, transfer) {
          if (message.path?.includes('termsAcross')) throw new Error('no answer');
          postMessage.call(this, message, transfer);
        };`,
    });
    await app.analyse(
      filesOf('mq-proteingroups-ubilength'),
      real('mq-proteingroups-ubilength', 'design.tsv'),
    );
    await app.click('Enrichment');
    expect(await app.text('enrichment-panel .message.error')).toContain(
      'across the comparisons stopped unexpectedly (no answer)',
    );
    expect(await app.page.locator('term-table').count()).toBe(1);
  });
});

test("text from users' files stays text in the page, the figures, the report and the tables", async () => {
  const MARKUP = '<img src=x onerror=alert(1)>';
  const cells = labelFreeDesign(['A', 'B'], 3);
  const text = simulatedEvidence({ type: 'LF', assignments: cells }).text.replace(
    /\tSG\d+\tSimulated protein \d+/g,
    `\t=1+1</text>\t${MARKUP}`,
  );
  const sheet = writeSheet(
    designOf(cells.map((cell) => ({ ...cell, condition: `../${cell.condition}${MARKUP}` }))),
  );
  const folder = scratch({ 'evidence.txt': text, 'design.tsv': sheet });
  const app = await openApp();
  await app.analyse(join(folder, 'evidence.txt'), join(folder, 'design.tsv'));
  expect(await app.text('protein-panel > p')).toBe(MARKUP);
  expect(await app.page.locator('main img').count()).toBe(0);

  const files = await unzip((await app.download('Download all')).bytes);
  expect(Object.keys(files).filter((path) => !/^(\w[\w.-]*\/)*\w[\w.-]*$/.test(path))).toEqual([]);
  expect(parseTsv(String(files['significant.tsv']))[0].gene).toBe("'=1+1</text>");
  const viewer = await app.page.context().newPage();
  const volcano = files[Object.keys(files).find((path) => path.endsWith('volcano.svg'))];
  const saved = scratch({ 'report.html': files['report.html'], 'volcano.svg': volcano });
  for (const file of ['report.html', 'volcano.svg']) {
    await viewer.goto(pathToFileURL(join(saved, file)).href);
    expect(await viewer.locator('img, parsererror').count()).toBe(0);
    expect(await viewer.locator('[data-part=protein]').first().textContent()).toBe('=1+1</text>');
  }
});
