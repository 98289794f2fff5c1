// Takes a file through the built app, and times each stage.

import type { Page } from 'playwright-core';
import { peakMemory, withBrowser } from './browser.ts';
import { longestTask, timed, watchTasks } from './page-clock.ts';

export interface Files {
  readonly data: string;
  readonly sheet: string;
}

/** Times are in seconds, and memory is in MB. */
export interface ReadTiming {
  readonly rows: number;
  readonly read: number;
  readonly memory: number;
  readonly longestTask: number;
}

export interface FirstTiming extends ReadTiming {
  readonly toResultsFile: number;
}

export interface AppTiming extends FirstTiming {
  readonly changedSetting: number;
  readonly changedDesign: number;
  readonly changedAll: number;
  readonly laterMemory: number;
  readonly browserGrowth: number;
}

const click = (page: Page, text: string): Promise<void> =>
  page.locator(`button:has-text("${text}")`).first().click();
const goTo = (page: Page, step: string): Promise<void> =>
  page.locator(`.steps button:has-text("${step}")`).click();

async function read(page: Page, data: string): Promise<ReadTiming> {
  await watchTasks(page);
  const seconds = await timed(
    page,
    'change',
    () => page.locator('files-step input[type=file]').first().setInputFiles(data),
    '.found',
  );
  const rows = Number((await page.locator('.found .rows').innerText()).replaceAll(',', ''));
  return { rows, read: seconds, memory: (await peakMemory(page)).page, longestTask: await longestTask(page) };
}

async function analyse(page: Page): Promise<number> {
  await goTo(page, 'Parameters');
  const seconds = await timed(page, 'click', () => click(page, 'Run analysis'), 'results-overview .tile');
  await page.locator('[data-figure=volcano] svg').waitFor();
  return seconds;
}

/** A figure is drawn when it comes into view. */
async function drawFigures(page: Page, tab: string, first: string): Promise<void> {
  await page.locator(`.tabs button:has-text("${tab}")`).click();
  await page.locator(`[data-figure=${first}]`).waitFor();
  const count = await page.locator('figure-card').count();
  // Playwright's own searches of a large page would count as long tasks.
  for (let at = 0; at < count; at++) {
    await page.evaluate(`document.querySelectorAll('figure-card')[${at}].scrollIntoView()`);
    while (
      !(await page.evaluate(`Boolean(document.querySelectorAll('figure-card')[${at}].querySelector('svg'))`))
    )
      await page.waitForTimeout(50);
  }
}

async function openAdvanced(page: Page): Promise<void> {
  await goTo(page, 'Parameters');
  await page.locator('parameters-step h1').waitFor();
  for (const summary of await page.locator('details:not([open]) > summary:has-text("Advanced")').all())
    await summary.click();
}

/** `choices` are the labels of what to tick in the Parameters step. */
async function firstAnalysis(
  page: Page,
  { data, sheet }: Files,
  choices: readonly string[],
): Promise<FirstTiming> {
  const reading = await read(page, data);
  await goTo(page, 'Design');
  const loadSheet = await timed(
    page,
    'change',
    () => page.locator('design-step input[type=file]').setInputFiles(sheet),
    'button[title="Undo: load the sheet"]',
  );
  if (choices.length > 0) await openAdvanced(page);
  for (const text of choices)
    await page
      .locator('label.choice')
      .filter({ hasText: new RegExp(`^\\s*${text}\\b`) })
      .locator('input')
      .check();
  const analysis = await analyse(page);
  await drawFigures(page, 'Quality', 'pca');
  await drawFigures(page, 'Figures', 'ma');
  await click(page, 'Methods and files');
  const downloaded = page.waitForEvent('download');
  const table = await timed(
    page,
    'click',
    () => click(page, 'Download the results table only'),
    'project-bar:not(:has(.floating))',
  );
  await downloaded;
  return {
    ...reading,
    toResultsFile: reading.read + loadSheet + analysis + table,
    memory: (await peakMemory(page)).page,
    longestTask: await longestTask(page),
  };
}

export const timeReading = (url: string, data: string): Promise<ReadTiming> =>
  withBrowser(url, (page) => read(page, data));

export const timeFirst = (url: string, files: Files, choices: readonly string[] = []): Promise<FirstTiming> =>
  withBrowser(url, (page) => firstAnalysis(page, files, choices));

/** Five analyses, each with its quality figures. */
export function timeApp(url: string, files: Files): Promise<AppTiming> {
  return withBrowser(url, async (page) => {
    const again = async (): Promise<number> => {
      const seconds = await analyse(page);
      await page.locator('.tabs button:has-text("Quality")').click();
      await page.locator('[data-figure=pca] svg').waitFor();
      return seconds;
    };
    const summariseBy = async (method: RegExp): Promise<number> => {
      await openAdvanced(page);
      await page
        .locator('fieldset:has(> legend:has-text("From peptides to proteins"))')
        .getByRole('radio', { name: method })
        .check();
      return again();
    };
    const before = await peakMemory(page);
    const first = await firstAnalysis(page, files, []);
    await goTo(page, 'Parameters');
    await page.locator('number-field:has-text("Minimum peptides") input').fill('3');
    const changedSetting = await again();
    // Leaving a raw file out has its mixture summarised again; in label-free data, that is everything.
    await goTo(page, 'Design');
    await page.locator('row-table td.used input').first().uncheck();
    const changedDesign = await again();
    await summariseBy(/^Top 3/);
    const changedAll = await summariseBy(/^Weighted/);
    const after = await peakMemory(page);
    return {
      ...first,
      changedSetting,
      changedDesign,
      changedAll,
      longestTask: await longestTask(page),
      laterMemory: after.page,
      browserGrowth: after.browser - before.browser,
    };
  });
}
