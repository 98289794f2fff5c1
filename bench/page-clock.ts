// Times what the user does by the page's own clock.

import type { Page } from 'playwright-core';

// Scripts for the page are text, so that no compiler adds helpers that the page lacks.
const WATCH_TASKS = `window.longest = 0;
  new PerformanceObserver((list) => (longest = Math.max(longest, ...list.getEntries().map((task) => task.duration)))).observe({ type: 'longtask' });`;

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
