// Gives a Proteome Discoverer export the columns and the shape that ProteoSign's script looks for.

import { Numbering, compoundKey } from '../collections.ts';
import type { Dataset } from '../formats/dataset.ts';
import { type Interpreted, type Quantity, type Recipe, readCells } from '../formats/format.ts';
import { psms } from '../formats/programs/proteome-discoverer/psms.ts';
import { Header } from '../table/header.ts';
import { parseTypedNumber } from '../table/numbers.ts';
import type { TableStart } from '../table/table.ts';
import { type Mend, type RowStream, changingRows, withColumns } from './rows.ts';

type Mender = (stream: RowStream, dataset: Dataset) => Mend | undefined;

const quantityOf = (recipe: Recipe, { experimentType }: Dataset): Quantity | undefined =>
  recipe.quantities.find(({ type }) => type === experimentType);

const addSpectrumFile: Mender = (stream) => {
  if (stream.header.has(['Spectrum File'])) return undefined;
  const id = stream.header.find(['File ID']);
  return {
    note: '“Spectrum File” was added, from “File ID”.',
    stream: withColumns(stream, ['Spectrum File'], () => (row) => [row[id]]),
  };
};

const addSequenceIds: Mender = (stream, { files }) => {
  const sequence = stream.header.find(['Sequence', 'Annotated Sequence']);
  const given = stream.header.find(['Unique Sequence ID']);
  if (given >= 0 && files.length > 1) {
    return {
      note: '“Unique Sequence ID” was numbered anew, because each file has its own numbers.',
      stream: changingRows(stream, () => {
        const numbers = new Numbering<string>();
        return (row) => (row[given] = String(numbers.of(row[sequence].toUpperCase()) + 1));
      }),
    };
  }
  if (given >= 0 || stream.header.has(['Annotated Sequence'])) return undefined;
  return {
    note: '“Unique Sequence ID” was added, with a number for each sequence.',
    stream: withColumns(stream, ['Unique Sequence ID'], () => {
      const numbers = new Numbering<string>();
      return (row) => [String(numbers.of(row[sequence].toUpperCase()) + 1)];
    }),
  };
};

const startOf = (header: Header): TableStart => ({
  header,
  annotations: [],
  firstRows: [],
  numberStyle: { mark: '.', isGrouped: false },
});

const recipeOf = (header: Header, { choices }: Dataset, surveyed: readonly string[][] = []): Recipe =>
  psms.recipe({ ...startOf(header), fileName: '', choices, surveyed: [surveyed], namesByPath: false });

async function survey({ header, batches }: RowStream, { choices }: Dataset): Promise<string[][]> {
  const [columns = []] = psms.survey?.({ ...startOf(header), choices }) ?? [];
  const distinct = new Map<string, string[]>();
  for await (const rows of batches())
    for (const cells of rows.map((row) => columns.map((column) => row[column] ?? '')))
      distinct.set(compoundKey(...cells), cells);
  return [...distinct.values()];
}

/** The script takes a label from its column's name by position, and knows the metabolic ones only by the bare label. */
const spellLabels: Mender = ({ header, batches }, dataset) => {
  const quantity = quantityOf(recipeOf(header, dataset), dataset);
  if (!quantity || quantity.type === 'LF' || quantity.labelsFromRows) return undefined;
  const names = header.names.map((name, column) => {
    const label = quantity.labels[quantity.columns.indexOf(column)];
    if (label === undefined || name === label) return name;
    return quantity.type === 'IL' && /^abundance/i.test(name) ? `Abundance: ${label}` : label;
  });
  const changed = names.findIndex((name, column) => name !== header.names[column]);
  if (changed < 0) return undefined;
  return {
    note: `The labels' columns were renamed, such as “${header.names[changed]}” to “${names[changed]}”.`,
    stream: { header: new Header(names), batches },
  };
};

/** In passes, so that only numbers are held: one finds each label's highest value, and the next writes the rows. */
const pairLabels: Mender = (stream, dataset) => {
  const { header } = stream;
  const quantity = quantityOf(recipeOf(header, dataset), dataset);
  if (!quantity?.labelsFromRows) return undefined;
  const { labels } = dataset;
  const measure = (
    recipe: Recipe,
    row: readonly string[],
  ): { key: string; label: number; value: number } | undefined => {
    const { dropped, channel = -1 } = recipe.state ? readCells(recipe.state, row) : {};
    const label = labels.indexOf(quantity.labels[channel]);
    const value = parseTypedNumber(row[quantity.columns[0]]) ?? 0;
    if (dropped || label < 0 || !(value > 0)) return undefined;
    const { protein, precursor } = readCells(recipe.identity, row);
    const { name } = readCells(recipe.rawFiles as Interpreted<{ name: string }>, row);
    return { key: compoundKey(name, protein.id, precursor), label, value };
  };
  const ratios = labels.slice(1).map((label) => `${label}/${labels[0]}`);
  const [usage, channel] = [header.find(['Quan Usage']), header.find(['Quan Channel'])];
  async function* batches(): AsyncGenerator<string[][]> {
    const recipe = recipeOf(header, dataset, await survey(stream, dataset));
    const highest = new Map<string, number[]>();
    for await (const rows of stream.batches()) {
      for (const { key, label, value } of rows.flatMap((row) => measure(recipe, row) ?? [])) {
        const values = highest.get(key) ?? labels.map(() => 0);
        highest.set(key, values.with(label, Math.max(values[label], value)));
      }
    }
    for await (const rows of stream.batches()) {
      yield rows.flatMap((row) => {
        const measured = measure(recipe, row);
        const values = measured && highest.get(measured.key);
        if (!measured || !values) return [];
        highest.delete(measured.key);
        const cells = [...values, ...values.slice(1).map((value) => value / values[0])];
        const marked = row.with(channel, labels[measured.label]);
        return [
          [
            ...(usage < 0 ? [...marked, 'Used'] : marked.with(usage, 'Used')),
            ...cells.map((value) => (value > 0 && value < Infinity ? String(value) : '')),
          ],
        ];
      });
    }
  }
  return {
    note: 'The export has a row for each label. The copy has one for each precursor and raw file, with the highest value of each label.',
    stream: {
      header: new Header([...header.names, ...(usage < 0 ? ['Quan Usage'] : []), ...labels, ...ratios]),
      batches,
    },
  };
};

export const DISCOVERER_MENDERS: readonly Mender[] = [
  addSpectrumFile,
  addSequenceIds,
  spellLabels,
  pairLabels,
];
