// Takes the manual's pictures, from simulated data. Each study follows its walk-through by the names of the controls,
// so a control that is renamed stops this script, as a reminder to change the manual.

import { readFileSync, writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import crc from 'crc-32';
import { type Locator, type Page, chromium } from 'playwright-core';
import { CHROME_FLAGS, findChrome } from '../scripts/browser.js';
import { serveFolder } from '../src/cli/server.ts';
import { simulateCohort } from './simulator/cohort.ts';
import { fromOne, mixedDesign } from './simulator/designs.ts';
import { evidenceText } from './simulator/maxquant-writer.ts';
import { simulateProteome } from './simulator/proteome.ts';
import { BAIT_GENE } from './simulator/pull-down-proteome.ts';

/** Every visitor's browser caches the pictures for offline use. */
const MOST_BYTES = 100_000;
/** In pixels. The narrowest window in which no table scrolls sideways. */
const WIDTH = 1240;
const MARGIN = 8;

interface GivenFile {
  readonly name: string;
  readonly mimeType: string;
  readonly buffer: Buffer;
}

const textFile = (name: string, text: Iterable<string>): GivenFile => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from([...text].join('')),
});

const exampleFile = (name: string): GivenFile => ({
  name,
  mimeType: 'application/gzip',
  buffer: readFileSync(`public/test-data/${name}`),
});

const button = (page: Page, name: string | RegExp): Locator =>
  page.getByRole('button', { name, exact: true }).first();

const tick = (page: Page, name: RegExp): Promise<void> => page.getByRole('checkbox', { name }).check();

async function addFiles(page: Page, ...files: GivenFile[]): Promise<void> {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Choose files').click(),
  ]);
  await chooser.setFiles(files);
  await page.getByText('What was found').waitFor();
}

async function goTo(page: Page, step: string): Promise<void> {
  await page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name: step }).click();
  await page.locator(`${step.toLowerCase()}-step h1`).waitFor();
}

async function run(page: Page): Promise<void> {
  await button(page, 'Run analysis').click();
  await page.locator('results-overview .answer > figure-card svg').first().waitFor();
}

interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Row by row, each as 0xRRGGBB. */
  readonly colours: readonly number[];
}

/** Node cannot decode a PNG file, so the browser does. */
async function decode(page: Page, png: Buffer): Promise<Pixels> {
  const json = await page.evaluate(async (base64) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
    );
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    if (!context) throw new Error('There is no canvas.');
    context.drawImage(image, 0, 0);
    const rgba = new DataView(context.getImageData(0, 0, width, height).data.buffer);
    const colours = Array.from({ length: width * height }, (_, at) => rgba.getUint32(4 * at) >>> 8);
    return JSON.stringify({ width, height, colours });
  }, png.toString('base64'));
  return JSON.parse(json) as Pixels;
}

const channels = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];

function distance(a: number, b: number): number {
  const others = channels(b);
  return Math.hypot(...channels(a).map((value, at) => value - others[at]));
}

/** The commonest colours, without those that lie so near a commoner one that there would be more than 256. */
function choosePalette(commonestFirst: readonly number[]): number[] {
  for (let tolerance = 4; ; tolerance += 2) {
    const palette: number[] = [];
    for (const colour of commonestFirst)
      if (palette.every((chosen) => distance(chosen, colour) > tolerance)) palette.push(colour);
    if (palette.length <= 256) return palette;
  }
}

/** A PNG file of 256 colours, which is about a third of the size of Chromium's and looks the same. */
function palettePng({ width, height, colours }: Pixels): Buffer {
  const counts = new Map<number, number>();
  for (const colour of colours) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const distinct = [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
  const palette = choosePalette(distinct);
  const nearest = new Map(
    distinct.map((colour) => {
      const distances = palette.map((chosen) => distance(chosen, colour));
      return [colour, distances.indexOf(Math.min(...distances))];
    }),
  );
  // Each row starts with a zero, which says that it is not filtered.
  const rows = Buffer.alloc((width + 1) * height);
  colours.forEach((colour, at) => (rows[at + Math.floor(at / width) + 1] = nearest.get(colour) ?? 0));

  const int32 = (value: number): Buffer => Buffer.from([value >> 24, value >> 16, value >> 8, value]);
  const chunk = (type: string, data: Buffer): Buffer => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([int32(data.length), body, int32(crc.buf(body))]);
  };
  const EIGHT_BITS_WITH_PALETTE = Buffer.from([8, 3, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([int32(width), int32(height), EIGHT_BITS_WITH_PALETTE])),
    chunk('PLTE', Buffer.from(palette.flatMap(channels))),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Saves the part of the page that holds these elements. */
async function takePicture(page: Page, name: string, ...elements: Locator[]): Promise<void> {
  await page.mouse.move(0, 0);
  await page.evaluate('document.activeElement.blur()');
  // Figures are drawn a moment after they come into view.
  await page.waitForTimeout(1000);
  const boxes = await Promise.all(
    elements.map((element) => element.evaluate((shown) => shown.getBoundingClientRect().toJSON() as DOMRect)),
  );
  const x = Math.min(...boxes.map(({ left }) => left)) - MARGIN;
  const y = Math.min(...boxes.map(({ top }) => top)) - MARGIN;
  const width = Math.max(...boxes.map(({ right }) => right)) + MARGIN - x;
  const height = Math.max(...boxes.map(({ bottom }) => bottom)) + MARGIN - y;
  const clip = { x, y, width, height };
  const path = `docs/pictures/${name}.png`;
  const png = palettePng(await decode(page, await page.screenshot({ clip })));
  writeFileSync(path, png);
  console.log(`${path}: ${Math.round(png.length / 1000)} kB`);
  if (png.length > MOST_BYTES) throw new Error(`${path} is too large. Show less of the page.`);
}

const card = (page: Page, text: string): Locator => page.locator('.card', { hasText: text }).last();

const volcanoAndPanel = (page: Page): Locator[] => [
  card(page, 'Volcano plot'),
  page.locator('protein-panel'),
];

async function overview(page: Page): Promise<void> {
  await button(page, 'Try an example').click();
  await button(page, 'Open Human cells, with GO enrichment (simulated)').click();
  await run(page);
  await takePicture(page, 'results', page.getByText('Adjusted p below'), ...volcanoAndPanel(page));
}

async function twoGroups(page: Page): Promise<void> {
  await addFiles(
    page,
    ...['evidence', 'proteinGroups'].map((kind) => exampleFile(`simulated_human_${kind}.txt.gz`)),
  );
  await takePicture(page, 'two-groups', card(page, 'Is this your design?'));
  await run(page);
}

async function tmt(page: Page): Promise<void> {
  const labels = fromOne(10).map(String);
  const mixture = 'Control Control Control Control Treated Treated Treated Treated - R';
  const assignments = mixedDesign(labels, [mixture, mixture], { fractions: 2 });
  const proteome = simulateProteome({
    seed: 5,
    proteins: 600,
    meanPeptides: 5,
    changedShare: 0.2,
    upShare: 0.5,
  });
  const study = { seed: 6, type: 'IL', labels, assignments, identifiedShare: 0.7, proteome } as const;
  await addFiles(page, textFile('simulated_evidence.txt', evidenceText(study, { variety: 4 })));
  await goTo(page, 'Design');
  await button(page, 'Mark as unused').click();
  for (const [at, condition] of mixture.split(' ').slice(0, 8).entries()) {
    const cell = page.getByLabel(`Condition of ${labels[at]}`, { exact: true });
    await cell.fill(condition);
    await cell.press('Tab');
  }
  await tick(page, /^10 is a reference channel/);
  await button(page, /^Copy to the other mixtures/).click();
  const channelsCard = page.getByRole('region', { name: 'Channels', exact: true });
  await takePicture(page, 'tmt', channelsCard);
  await goTo(page, 'Parameters');
  await run(page);
}

async function cohort(page: Page): Promise<void> {
  const { table, sheet } = simulateCohort(1500, 60);
  await addFiles(page, textFile('simulated_cohort.tsv', table), textFile('samples.tsv', [sheet]));
  await goTo(page, 'Parameters');
  await tick(page, /^age/);
  await tick(page, /^sex/);
  await takePicture(page, 'cohort', card(page, 'Questions'), card(page, 'Adjust for'));
  await run(page);
  await button(page, 'Quality').click();
  await page.getByLabel('Colour samples by').selectOption('sex');
  await tick(page, /^Remove the effects of/);
}

async function pullDown(page: Page): Promise<void> {
  await addFiles(page, exampleFile('simulated_pull_down_proteins.tsv.gz'));
  await button(page, 'Edit the design').click();
  await goTo(page, 'Parameters');
  await tick(page, /^This is a pull-down/);
  await page.getByLabel("The pull-down's control").selectOption('IgG');
  await page.getByLabel('Bait of Bait').fill(BAIT_GENE);
  await page.keyboard.press('Tab');
  await run(page);
  await takePicture(page, 'pull-down', ...volcanoAndPanel(page));
}

async function sites(page: Page): Promise<void> {
  await addFiles(
    page,
    ...['Sites', 'proteinGroups'].map((kind) => exampleFile(`simulated_phospho_${kind}.txt.gz`)),
  );
  await page.getByText("samples are matched to the sites' by name").waitFor();
  await run(page);
  await takePicture(page, 'sites', card(page, 'Sites against their proteins'));
  for (const name of ['Total proteome', 'Sites, as measured', 'Sites, corrected', 'Kinases and motifs'])
    await button(page, name).click();
  await button(page, 'Add a kinase table').waitFor();
}

const served = await serveFolder('dist/app', 0);
// Text without coloured fringes scales better, and makes smaller files.
const browser = await chromium.launch({
  executablePath: findChrome(),
  args: [...CHROME_FLAGS, '--disable-lcd-text'],
});
try {
  for (const study of [overview, twoGroups, tmt, cohort, pullDown, sites]) {
    // So tall that nothing scrolls, and the bar at the bottom covers nothing.
    const page = await browser.newPage({
      viewport: { width: WIDTH, height: 2000 },
      deviceScaleFactor: 1.25,
      serviceWorkers: 'block',
    });
    await page.goto(served.url);
    await study(page);
    await page.close();
  }
} finally {
  await browser.close();
  served.server.close();
}
