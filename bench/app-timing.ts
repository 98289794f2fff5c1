// Takes a file through the built app, and times each stage.

import type { Page } from 'playwright-core';
import { peakMemory, withBrowser } from './browser.ts';
import { addFiles, longestTask, press, until, watchTasks } from './page-clock.ts';

export interface Files {
  readonly data: string;
  readonly sheet: string;
  /** The total proteome beside sites. */
  readonly proteome?: string;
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

async function goTo(page: Page, step: string): Promise<void> {
  await press(page, '.steps button', step);
  await until(page, `${step.toLowerCase()}-step h1`);
}

async function read(
  page: Page,
  paths: readonly string[],
): Promise<{ start: number; rows: number; read: number }> {
  await watchTasks(page);
  const start = await addFiles(page, paths);
  const end = await until(page, '.found');
  const rows = await page.evaluate<string>(`document.querySelector('.found .rows').textContent`);
  return { start, rows: Number(rows.replaceAll(',', '')), read: end - start };
}

const strain = async (page: Page): Promise<Pick<ReadTiming, 'memory' | 'longestTask'>> => ({
  memory: (await peakMemory(page)).page,
  longestTask: await longestTask(page),
});

/** Resolves to the times of the click and of the answer. */
async function analyse(page: Page): Promise<[number, number]> {
  const start = await press(page, 'button', 'Run analysis');
  const end = await until(page, 'results-overview .tile');
  await until(page, '[data-figure=volcano] svg');
  return [start, end];
}

/** A figure is drawn when it comes into view. */
async function drawFigures(page: Page, tab: string, first: string): Promise<void> {
  await press(page, '.tabs button', tab);
  await until(page, `[data-figure=${first}]`);
  for (const id of await page.evaluate<string[]>(
    `[...document.querySelectorAll('figure-card')].map((card) => card.dataset.figure)`,
  )) {
    const card = `[data-figure="${id}"]`;
    await page.evaluate(`document.querySelector(${JSON.stringify(card)}).scrollIntoView()`);
    await until(page, `${card} svg`);
  }
}

async function choose(page: Page, choices: readonly string[]): Promise<void> {
  await goTo(page, 'Parameters');
  for (const text of choices) await press(page, 'label.choice', text);
}

/**
 * The file and its sheet are dropped together, and the clock runs on until the results show: the app works between
 * the steps too. `choices` are the labels of what to tick in the Parameters step.
 */
async function firstAnalysis(
  page: Page,
  { data, sheet, proteome }: Files,
  choices: readonly string[],
): Promise<FirstTiming> {
  const { start, ...reading } = await read(page, [data, sheet, ...(proteome ? [proteome] : [])]);
  if (choices.length > 0) await choose(page, choices);
  else await until(page, '.proposal');
  const [, shown] = await analyse(page);
  await drawFigures(page, 'Quality', 'pca');
  await drawFigures(page, 'Figures', 'ma');
  await press(page, '.tabs button', 'Methods and files');
  const downloaded = page.waitForEvent('download');
  const asked = await press(page, 'button', 'Download the results table only');
  const table = (await until(page, 'project-bar:not(:has(.floating))')) - asked;
  await downloaded;
  await goTo(page, 'Design');
  return { ...reading, toResultsFile: shown - start + table, ...(await strain(page)) };
}

export const timeReading = (url: string, data: string): Promise<ReadTiming> =>
  withBrowser(url, async (page) => ({ ...(await read(page, [data])), ...(await strain(page)) }));

export const timeFirst = (url: string, files: Files, choices: readonly string[] = []): Promise<FirstTiming> =>
  withBrowser(url, (page) => firstAnalysis(page, files, choices));

/** Five analyses, each with its quality figures. */
export function timeApp(url: string, files: Files): Promise<AppTiming> {
  return withBrowser(url, async (page) => {
    const again = async (): Promise<number> => {
      const [start, end] = await analyse(page);
      await press(page, '.tabs button', 'Quality');
      await until(page, '[data-figure=pca] svg');
      return end - start;
    };
    const summariseBy = (method: string): Promise<number> => choose(page, [method]).then(again);
    const before = await peakMemory(page);
    const first = await firstAnalysis(page, files, []);
    await goTo(page, 'Parameters');
    await page.locator('number-field[label="Minimum peptides"] input').fill('3');
    const changedSetting = await again();
    // Leaving a raw file out has its mixture summarised again; in label-free data, that is everything.
    await goTo(page, 'Design');
    await press(page, 'row-table td.used input');
    await goTo(page, 'Parameters');
    const changedDesign = await again();
    await summariseBy('Top 3');
    const changedAll = await summariseBy('Weighted');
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
