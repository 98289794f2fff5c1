import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { correlation } from '../../src/core/stats/descriptive.ts';
import { EXAMPLES } from '../../tools/examples.ts';
import { parseTsv, readTsv } from '../support/real-data.ts';
import { openApp } from './browser.ts';

const truthOf = (kind) =>
  new Map(
    readTsv(`public/test-data/simulated_${kind}planted_changes.tsv`).map((row) => [
      row.protein,
      Number(row.simulated_log2fc_last_over_first),
    ]),
  );

test.each(EXAMPLES.filter(({ isOfSites }) => !isOfSites))(
  '$description needs one click, and recovers its planted changes',
  async ({ description, study, settings, isHuman, isPullDown }) => {
    const truth = truthOf(isHuman ? 'human_' : isPullDown ? 'pull_down_' : '');
    const app = await openApp();
    await app.openExample(description);
    await app.run();
    const conditions = [...new Set(study.assignments.map(({ condition }) => condition))];
    if (conditions.length > 2)
      await app.page.getByLabel('Comparison').selectOption(`${conditions.at(-1)} vs ${conditions[0]}`);
    if (isPullDown) await app.see('The bait is BAIT1: higher in Bait');
    else {
      await app.click('Enrichment');
      expect(await app.text('.sets tbody th')).toMatch(
        isHuman
          ? /mitochondri|ribosom|respirat|oxidative|vir|glycol|carbohydrate catabolic|ATP|ADP/
          : /^Simulated pathway/,
      );
    }
    await app.click('Methods and files');
    const all = parseTsv((await app.download('Download the results table only')).text);
    const tested = all.filter(
      (row) => row.p && row.numerator === conditions.at(-1) && row.denominator === conditions[0],
    );
    const planted = tested.filter(({ protein }) => truth.get(protein) !== 0);
    const called = tested.filter((row) => row.adj_p < 0.05);
    const found = called.filter(({ protein, log2fc }) => truth.get(protein) * log2fc > 0);

    expect(planted.length).toBeGreaterThan(70);
    expect(found.length / planted.length).toBeGreaterThan(0.75);
    expect(found.length / called.length).toBeGreaterThan(0.88);
    expect(
      correlation(
        planted.map(({ log2fc }) => Number(log2fc)),
        planted.map(({ protein }) => truth.get(protein)),
      ).r,
    ).toBeGreaterThan(0.95);
    expect(all.some(({ status }) => status.startsWith('filtered'))).toBe(Boolean(settings?.filterOn));
    expect(await app.page.locator('results-view > .message').allInnerTexts()).toEqual([]);
  },
);

test("an example's files can be downloaded, and SQLite is fetched only when the list is opened", async () => {
  const app = await openApp();
  const requests = [];
  app.page.context().on('request', (request) => requests.push(request.url()));
  await app.page.reload();
  await app.button('Try an example').waitFor();
  expect(requests.filter((url) => /sql|test-data/.test(url))).toEqual([]);
  await app.click('Try an example');
  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.page.getByRole('link', { name: 'simulated_silac_evidence.txt.gz' }).click(),
  ]);
  expect(
    readFileSync(await download.path()).equals(
      readFileSync('public/test-data/simulated_silac_evidence.txt.gz'),
    ),
  ).toBe(true);
  expect(requests.some((url) => /sql.*wasm$/.test(url))).toBe(true);
});
