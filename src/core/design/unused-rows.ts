// When a layout's tables are filled anew, unused rows keep what they said, so that a sample which is used again is
// still the same sample.

import { groupBy } from '../../common/collections.ts';
import { type SampleCell, cellKey, isReference, sampleKey } from '../model/samples.ts';
import type { Experiment, Layout, LayoutRow } from './layout.ts';
import { resolveDesign } from './resolve.ts';

/** The samples' cells that the layout describes, used or not, and that are not among `cells`. */
export function cellsBeyond(
  layout: Layout,
  cells: readonly SampleCell[],
  experiment: Experiment,
): SampleCell[] {
  const use = (rows: readonly LayoutRow[]): LayoutRow[] =>
    rows.map((row) => ({ ...row, used: true, fraction: row.fraction ?? 1 }));
  const mixtures = layout.mixtures.map((mixture) => ({ ...mixture, tags: use(mixture.tags) }));
  const { assignments } = resolveDesign({ ...layout, rows: use(layout.rows), mixtures }, experiment);
  const places = new Set(cells.map(cellKey));
  return assignments.filter((cell) => !places.has(cellKey(cell)) && !isReference(cell));
}

/** Writes the `unused` cells into the rows of label-free raw files, or of a mixture's tags. They stay unused. */
export function withUnused(
  layout: Layout,
  used: readonly SampleCell[],
  unused: readonly SampleCell[],
): Layout {
  const [byId, taken] = [groupBy(used, ({ sampleId }) => sampleId), new Set(used.map(sampleKey))];
  const byRawFile = groupBy(unused, ({ rawFile }) => rawFile);
  const described = (row: LayoutRow, rawFile: string, label: string): LayoutRow => {
    const inFile = byRawFile.get(rawFile) ?? [];
    const cell = inFile.find((entry) => entry.label === label);
    if (!cell) return row;
    // A run of a sample that is still in use follows that sample. Another must not take a number that is in use.
    const sample = byId.get(cell.sampleId)?.[0];
    const { condition, biorep, subject = '' } = sample ?? cell;
    const tags = inFile.filter(({ sampleId }) => sampleId === cell.sampleId);
    const techrep = label === '' ? cell.techrep : sample ? null : tags.indexOf(cell) + 1;
    return {
      ...row,
      condition,
      biorep: !sample && taken.has(sampleKey(cell)) ? null : biorep,
      techrep,
      subject,
    };
  };
  const mixtures = layout.mixtures.map((mixture) => {
    const rawFile = layout.rows.find((row) => row.mixture === mixture.number)?.name ?? '';
    return { ...mixture, tags: mixture.tags.map((tag) => described(tag, rawFile, tag.name)) };
  });
  return { ...layout, rows: layout.rows.map((row) => described(row, row.name, '')), mixtures };
}
