// Takes a file through the built app, and times each stage by the page's own clock.

import type { Page } from 'playwright-core';
import { peakMemory, withBrowser } from './browser.ts';

export interface AppTiming {
  readonly rows: number;
  /** All in seconds. */
  readonly read: number;
  readonly toResultsFile: number;
  readonly changedSetting: number;
  readonly changedDesign: number;
  readonly longestTask: number;
  /** In MB: up to the first results and quality figures, and after two further analyses. */
  readonly pageMemory: number;
  readonly laterMemory: number;
  readonly browserGrowth: number;
}

// Scripts for the page are text, so that no compiler adds helpers that the page lacks.
export const WATCH_TASKS = `window.tasks = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: 'longtask' });`;

/** Seconds from the user's next event of this type until the selector matches. */
export async function timed(
  page: Page,
  type: 'change' | 'click',
  act: () => Promise<unknown>,
  selector: string,
): Promise<number> {
  await page.evaluate(`window.timing = new Promise((resolve, reject) => addEventListener('${type}', () => {
    const start = performance.now();
    tasks.length = 0;
    new MutationObserver((_, observer) => {
      const error = document.querySelector('.message.error');
      if (error) reject(new Error(error.textContent));
      else if (!document.querySelector(${JSON.stringify(selector)})) return;
      observer.disconnect();
      resolve((performance.now() - start) / 1000);
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
  }, { once: true, capture: true })); undefined`);
  await act();
  return page.evaluate<number>('timing');
}

/** `preset` is the name of one in the Parameters step. */
export function timeApp(
  url: string,
  { data, sheet }: { data: string; sheet: string },
  preset?: string,
): Promise<AppTiming> {
  return withBrowser(url, async (page) => {
    const click = (text: string): Promise<void> => page.locator(`button:has-text("${text}")`).first().click();
    let longestTask = 0;
    const noteTasks = async (): Promise<void> => {
      longestTask = Math.max(longestTask, (await page.evaluate<number>('Math.max(0, ...tasks)')) / 1000);
    };
    const analyse = async (): Promise<number> => {
      await page.locator('.steps button:has-text("Parameters")').click();
      const seconds = await timed(page, 'click', () => click('Run analysis'), 'results-overview .tile');
      await page.locator('[data-figure=volcano] svg').waitFor();
      await noteTasks();
      await page.locator('.tabs button:has-text("Quality")').click();
      await page.locator('[data-figure=pca] svg').waitFor();
      return seconds;
    };
    const before = await peakMemory(page);
    await page.evaluate(WATCH_TASKS);
    const read = await timed(
      page,
      'change',
      () => page.locator('files-step input[type=file]').first().setInputFiles(data),
      '.found',
    );
    const rows = Number((await page.locator('.found .rows').innerText()).replaceAll(',', ''));
    await noteTasks();
    await click('Next: Design');
    const loadSheet = await timed(
      page,
      'change',
      () => page.locator('design-step input[type=file]').setInputFiles(sheet),
      'button[title="Undo: load the sheet"]',
    );
    if (preset) {
      await page.locator('.steps button:has-text("Parameters")').click();
      await page.locator('summary:has-text("Advanced")').click();
      await page.locator(`label:has-text("${preset}") input`).check();
    }
    const first = await analyse();
    await click('Methods and files');
    const downloaded = page.waitForEvent('download');
    const table = await timed(
      page,
      'click',
      () => click('Download the results table only'),
      'project-bar:not(:has(.floating))',
    );
    await downloaded;
    const once = await peakMemory(page);

    await page.locator('.steps button:has-text("Parameters")').click();
    await page.locator('number-field:has-text("Minimum peptides") input').fill('3');
    const changedSetting = await analyse();
    // Leaving a raw file out has its mixture summarised again; in label-free data, that is everything.
    await page.locator('.steps button:has-text("Design")').click();
    await page.locator('row-table td.used input').first().uncheck();
    const changedDesign = await analyse();

    const after = await peakMemory(page);

    const toResultsFile = read + loadSheet + first + table;
    return {
      rows,
      read,
      toResultsFile,
      changedSetting,
      changedDesign,
      longestTask,
      pageMemory: once.page,
      laterMemory: after.page,
      browserGrowth: after.browser - before.browser,
    };
  });
}
