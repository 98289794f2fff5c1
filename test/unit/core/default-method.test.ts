// The weighted summary, the cross-talk guard and the detection test, from simulated files to calls.

import { describe, expect, test } from 'vitest';
import { presetSettings } from '../../../src/core/model/settings.ts';
import { Random } from '../../../src/core/stats/random.ts';
import { relabellings } from '../../../src/core/stats/relabelling.ts';
import { analyse, byDetection, isCall, isTested } from '../../support/noisy-peptides.ts';
import { fromFiles, proteinNumber, shareBelow } from '../../support/studies.ts';
import { tsv } from '../../support/tables.ts';

describe('weighing by precision', () => {
  const study = { change: (protein) => (protein < 150 ? (protein % 2 ? 0.4 : -0.4) : 0) };

  test('gives nearer fold changes and more true calls than median polish, at the same level', async () => {
    const [weighted, plain] = await Promise.all(
      [presetSettings('default'), presetSettings('limma')].map(async (preset) =>
        (await analyse(study, preset)).rows.filter(isTested),
      ),
    );
    const error = (rows) =>
      rows.reduce((sum, row) => sum + (row.log2fc - study.change(proteinNumber(row))) ** 2, 0);
    const found = (rows) => rows.filter((row) => isCall(row) && proteinNumber(row) < 150).length;
    expect(error(weighted)).toBeLessThan(0.95 * error(plain));
    expect(found(weighted)).toBeGreaterThan(found(plain));
    expect(Math.abs(shareBelow(weighted.filter((row) => proteinNumber(row) >= 150)) - 0.05)).toBeLessThan(
      0.015,
    );
  });

  test('gives way to the unweighted test where there are few proteins', async () => {
    const { results, rows } = await analyse({ proteins: 12 });
    expect([results.weights, results.varianceTrend]).toEqual([undefined, undefined]);
    expect(rows.filter(({ p }) => p > 0 && p <= 1).length).toBeGreaterThan(8);
  });
});

test('a sample that is a copy of another is named', async () => {
  const random = new Random(2);
  const rows = Array.from({ length: 80 }, (_, row) => [
    `P${row}`,
    ...[0, 0, 0].map(() => Math.round(2 ** random.normal(20, 1))),
  ]);
  const data = tsv([['Protein', 'a1', 'b1', 'b2', 'a2'], ...rows.map((cells) => [...cells, cells[1]])]);
  const sheet = tsv([
    ['raw_file', 'condition', 'biorep'],
    ...['a1', 'a2', 'b1', 'b2'].map((name) => [name, ...name]),
  ]);
  expect((await fromFiles(data, sheet)).warnings).toMatch(/“a1” and “a2” have the same values/);
});

describe('the cross-talk guard', () => {
  const study = {
    change: (protein, random) => (protein < 400 ? (protein % 2 ? 2 : -2) : random.normal(0, 0.2)),
  };
  const falseAmong = (rows) => rows.filter((row) => isCall(row) && proteinNumber(row) >= 400).length;

  test("makes small shifts marginal, keeps large changes, and leaves limma's numbers alone", async () => {
    const [{ rows: guarded }, { rows: bare }] = [
      await analyse(study),
      await analyse(study, { guardsCrossTalk: false }),
    ];
    expect(falseAmong(bare)).toBeGreaterThan(150);
    expect(falseAmong(guarded)).toBeLessThan(falseAmong(bare) / 5);
    const trueAmong = (rows) =>
      rows.filter((row) => isTested(row) && isCall(row) && proteinNumber(row) < 400).length;
    expect(trueAmong(guarded)).toBeGreaterThan(0.98 * trueAmong(bare));
    const limma = (rows) => rows.map((row) => [row.protein, row.p, row.adj_p, row.call !== '']).sort();
    expect(limma(guarded)).toEqual(limma(bare));
    expect(bare.filter((row) => row.call === 'marginal' || row.adj_p_guarded !== '')).toEqual([]);
  });

  test('does nothing where nothing is called', async () => {
    const { rows } = await analyse({});
    expect(rows.map((row) => row.adj_p_guarded)).toEqual(rows.map((row) => row.adj_p));
  });
});

describe('the detection test', () => {
  const study = { change: (protein) => (protein < 100 ? -12 : 0) };

  test('calls proteins that one condition has lost, and touches no other', async () => {
    const [{ rows }, { rows: without }] = [
      await analyse(study),
      await analyse(study, { testsDetection: false }),
    ];
    const calls = byDetection(rows);
    const lost = calls.filter(
      (row) => proteinNumber(row) < 100 && row.call === 'down' && row.p === '' && row.adj_p_detection < 0.05,
    );
    expect(lost.length).toBeGreaterThan(50);
    expect(calls.length - lost.length).toBeLessThan(0.1 * calls.length);
    expect(rows.filter(isTested)).toEqual(without.filter(isTested));
    expect(byDetection(without)).toEqual([]);
  });

  test('relabels only within blocks, and never gives the real labels back', () => {
    const isFirst = [true, false, true, false, true, false, true, false];
    const splits = relabellings(isFirst, [...'aabbccdd'], 60);
    expect(splits).toHaveLength(7);
    for (const split of splits)
      expect([0, 2, 4, 6].map((at) => split[at] === split[at + 1])).not.toContain(true);
    expect(relabellings([true, true, false, false], [...'aabb'], 60)).toEqual([]);
  });
});
