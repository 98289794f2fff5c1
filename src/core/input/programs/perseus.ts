// A Perseus matrix: a plain table whose annotation rows mark the samples and give their groups.

import { unique } from '../../../common/collections.ts';
import type { StatedDesign } from '../../model/measurements.ts';
import { textOf } from '../cells.ts';
import type { SearchProgram } from '../format.ts';
import type { TableStart } from '../table/table.ts';
import type { SampleColumn } from '../wide-table.ts';
import { plainFormat } from './plain-table/recipe.ts';

/** Names that a design sheet reserves. An annotation row with one gets a prefix, so that it stays a plain attribute. */
const SHEET_WORD =
  /^(raw.?file|condition|biorep|tech.*|fraction|mixture|subject.*|role|label|run|bioreplicate|sample.*)$/i;

const REPLICATE_WORD = /\brep(s|licates?|\b)|biorep|techrep|batch/i;

/** One cell of each row starts with its name, as in `#!{Type}E` or `#!{C:Condition}control`. */
function annotationRows({ annotations }: TableStart): { name: string; cells: string[] }[] {
  const mark = /^#!\{(.*?)\}/;
  return annotations.flatMap((cells) => {
    const name = cells.map((cell) => mark.exec(cell)?.[1]).find(Boolean);
    return name ? [{ name, cells: cells.map((cell) => cell.replace(mark, '')) }] : [];
  });
}

/**
 * The conditions come from a row named like one or else from the first that groups the samples. Other rows become
 * attributes.
 */
function carriedDesign(start: TableStart, samples: readonly SampleColumn[]): StatedDesign | undefined {
  const rows = annotationRows(start)
    .filter(({ name }) => /^[CN]:/.test(name))
    .map(({ name, cells }) => ({
      name: name.slice(2),
      isCategory: name.startsWith('C'),
      values: samples.map(({ column }) => textOf(cells[column] ?? '')),
    }));
  const groupings = rows.filter(({ name, isCategory, values }) => {
    const given = values.filter(Boolean);
    const count = unique(given).length;
    return isCategory && count > 1 && count < given.length && !REPLICATE_WORD.test(name);
  });
  const conditions =
    groupings.find(({ name }) => /condition|group|treatment|genotype/i.test(name)) ?? groupings.at(0);
  if (!conditions) return undefined;
  const others = rows.filter((row) => row !== conditions);
  const counts = new Map<string, number>();
  const attributes = others.map(({ name }) => (SHEET_WORD.test(name) ? `Perseus: ${name}` : name));
  return {
    header: ['raw_file', 'condition', 'biorep', ...attributes],
    rows: samples.flatMap(({ name }, at) => {
      const condition = conditions.values[at];
      counts.set(condition, (counts.get(condition) ?? 0) + 1);
      return condition
        ? [[name, condition, String(counts.get(condition)), ...others.map(({ values }) => values[at])]]
        : [];
    }),
    note: `The conditions are those of the row “${conditions.name}”, and each column is taken to be a biological replicate.`,
  };
}

export const perseusMatrix = plainFormat('matrix', (start) => {
  const types = annotationRows(start).find(({ name }) => name === 'Type')?.cells ?? [];
  return {
    samples: types.flatMap((type, column) => (type === 'E' ? { column } : [])),
    design: (samples) => carriedDesign(start, samples),
  };
});

export const perseus: SearchProgram = {
  name: 'Perseus',
  help: 'A matrix saved with “Generic matrix export”. Its main columns are the samples, and its groups are taken over.',
  formats: [perseusMatrix],
  wrongTables: [],
};
