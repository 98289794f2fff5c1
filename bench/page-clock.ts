// Times what the user does by the page's own clock.

import type { Page } from 'playwright-core';

// Scripts for the page are text, so that no compiler adds helpers that the page lacks.
const WATCH_TASKS = `window.longest = 0;
  new PerformanceObserver((list) => (longest = Math.max(longest, ...list.getEntries().map((task) => task.duration)))).observe({ type: 'longtask' });`;

const PATIENCE_MS = 300_000;

export const watchTasks = (page: Page): Promise<void> => page.evaluate(WATCH_TASKS);

/** Since `watchTasks`; 0 if none took over 50 ms. */
export const longestTask = (page: Page): Promise<number> => page.evaluate<number>('longest / 1000');

/** Seconds from the user's next event of this type until the selector matches. */
export async function timed(
  page: Page,
  type: 'change' | 'click',
  act: () => Promise<unknown>,
  selector: string,
): Promise<number> {
  await page.evaluate(`window.timing = new Promise((resolve, reject) => addEventListener('${type}', () => {
    const start = performance.now();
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

/** Resolves, to the page's clock in seconds, once the expression holds. A search of a large page by Playwright would be a long task. */
const whenTrue = (page: Page, expression: string): Promise<number> =>
  page.evaluate<number>(`new Promise((resolve, reject) => {
    const check = () => {
      const error = document.querySelector('.message.error');
      if (error) reject(new Error(error.textContent));
      else if (!(${expression})) return;
      observer.disconnect();
      clearTimeout(timer);
      resolve(performance.now() / 1000);
    };
    const timer = setTimeout(() => reject(new Error(${JSON.stringify(`Waited in vain for ${expression}`)})), ${PATIENCE_MS});
    const observer = new MutationObserver(check);
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    check();
  })`);

export const until = (page: Page, selector: string): Promise<number> =>
  whenTrue(page, `document.querySelector(${JSON.stringify(selector)})`);

/** Clicks the first such element whose words start so, as soon as there is one. Resolves to the time of the click. */
export async function press(page: Page, selector: string, text = ''): Promise<number> {
  const target = `[...document.querySelectorAll(${JSON.stringify(selector)})].find(
    (own) => !own.disabled && own.textContent.replace(/^[\\d\\s]+/, '').startsWith(${JSON.stringify(text)}))`;
  const time = await whenTrue(page, target);
  await page.evaluate(`${target}.click()`);
  return time;
}

/** Resolves to the time at which the page hears of the files. */
export async function addFiles(page: Page, paths: readonly string[]): Promise<number> {
  await page.evaluate(
    `addEventListener('change', () => (window.added = performance.now() / 1000), { once: true, capture: true })`,
  );
  await page.locator('files-step input[type=file]').first().setInputFiles(paths);
  return page.evaluate<number>('added');
}
