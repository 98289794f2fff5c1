// SDRF-Proteomics: factor values make the conditions, and characteristics describe the samples.

import { groupBy, unique } from '../../../common/collections.ts';
import type { Problem } from '../../../common/problems.ts';
import { listed, plural, quoted } from '../../../common/text.ts';
import type { Header } from '../table/header.ts';
import { type Entry, type SheetFormat, entriesOf } from './entry.ts';
import { groupRowsIntoSamples } from './sdrf-samples.ts';

const ADD_COLUMN = 'SDRF-Proteomics requires it; add it to the file.';
const POOL = /^pool(ed)?( sample)?$/i;

/** A cell's plain value: the name of an ontology term, and nothing for the reserved words that say there is none. */
function valueOf(cell: string): string {
  const name = /(?:^|;)\s*NT=([^;]*)/i.exec(cell)?.[1].trim() ?? cell;
  return /^(not available|not applicable|anonymized)$/i.test(name) ? '' : name;
}

interface SdrfRow {
  readonly entry: Entry;
  readonly cells: readonly string[];
}

const varying = (rows: readonly SdrfRow[], columns: readonly number[]): number[] =>
  columns.filter((column) => unique(rows.map(({ cells }) => cells[column] ?? '')).length > 1);

/** The columns that vary among these rows or, if none does, all of them. */
function varyingOrAll(rows: readonly SdrfRow[], columns: readonly number[]): readonly number[] {
  const found = varying(rows, columns);
  return found.length > 0 ? found : columns;
}

const conditionOf = ({ cells }: SdrfRow, columns: readonly number[]): string =>
  columns.flatMap((column) => cells[column] || []).join(' / ');

const REFERENCE_WORD = /(^|[^a-z])(pool(ed)?|ref(erence)?|norm|bridge|standard|super.?silac)([^a-z]|$)/i;

/**
 * Finds the reference channels. A pool counts as a reference, unless pools are what the study compares: all its samples
 * are pools or, in label-free data, all those of a condition.
 */
function findReferences(rows: readonly SdrfRow[], header: Header, factors: readonly number[]): Set<SdrfRow> {
  const [pooled, type] = ['pooled sample', 'sample type'].map((name) =>
    header.find([`characteristics[${name}]`]),
  );
  const channel = header.find(['comment[reference channel]']);
  const isPool = ({ entry, cells }: SdrfRow): boolean =>
    POOL.test(entry.biorep) || /^(pooled$|SN=)/i.test(cells[pooled] ?? '') || POOL.test(cells[type] ?? '');
  const columns = varyingOrAll(rows, factors);
  const isAllPools = rows.every(isPool);
  const references = [...groupBy(rows, (row) => conditionOf(row, columns))].flatMap(([condition, group]) => {
    const isOneSource = group.every(({ entry }) => entry.source === group[0].entry.source);
    const isAmongSamples = !group.every(isPool);
    return group.filter((row) => {
      const { label, source, biorep } = row.entry;
      const isUnnumbered = POOL.test(biorep);
      const isDeclared =
        /^(reference|bridge)/i.test(row.cells[type] ?? '') ||
        (label !== '' && label === row.cells[channel]) ||
        columns.some((column) => POOL.test(row.cells[column] ?? ''));
      if (isDeclared) return true;
      if (condition === '') return isPool(row) || (label !== '' && REFERENCE_WORD.test(source));
      if (!isPool(row)) return false;
      if (label === '') return isUnnumbered && (isOneSource || isAmongSamples);
      return REFERENCE_WORD.test(condition) || isOneSource || isAmongSamples || (isUnnumbered && !isAllPools);
    });
  });
  return new Set(references);
}

/** Warns of references whose factor value reads like an ordinary condition. */
function poolWarning(pools: readonly Entry[]): Problem[] {
  const doubtful = pools.filter(({ condition, label }) => label !== '' && !REFERENCE_WORD.test(condition));
  return doubtful.slice(0, 1).map(({ line }) => ({
    line,
    message: `${listed(unique(doubtful.map(({ source }) => quoted(source))), 3)} counts as a reference channel, and is not compared.`,
    remedy: 'To compare it, give it a replicate number and do not mark it as pooled.',
  }));
}

function unusedWarning(unused: readonly SdrfRow[]): Problem[] {
  if (unused.length === 0) return [];
  const names = unique(unused.map(({ entry }) => quoted(entry.source)));
  return [
    {
      line: unused[0].entry.line,
      message: `${plural(unused.length, 'row')} with no factor value, or marked as empty, ${unused.length > 1 ? 'are' : 'is'} unused: ${listed(names)}.`,
      remedy:
        'If one holds a sample, such as an untreated control, give it a factor value. A reference channel has “pooled” as its biological replicate.',
    },
  ];
}

export const sdrf: SheetFormat = {
  recognises: (header) => header.has(['source name']) && header.has(['comment[data file]', 'assay name']),
  allowsNames: true,
  read(given) {
    const { header } = given;
    const table = {
      ...given,
      rows: given.rows.map(({ line, cells }) => ({ line, cells: cells.map(valueOf) })),
    };
    const factors = header.matching(/^factorvalue(.*)$/).map(({ column }) => column);
    if (factors.length === 0)
      header.need(['factor value[…]'], 'It says what the conditions are; add it to the file.');
    const columns = {
      rawFile: header.need(['comment[data file]'], ADD_COLUMN),
      label: header.find(['comment[label]']),
      biorep: header.find(['characteristics[biological replicate]']),
      techrep: header.find(['comment[technical replicate]']),
      fraction: header.find(['comment[fraction identifier]']),
      subject: header.find(['characteristics[individual]']),
      source: header.need(['source name'], ADD_COLUMN),
    };
    const rows = entriesOf(table, columns, [...header.names.keys()]).map((entry, at) => ({
      entry: { ...entry, label: /label.?free/i.test(entry.label) ? '' : entry.label },
      cells: table.rows[at].cells,
    }));

    const references = findReferences(rows, header, factors);
    const others = rows.filter((row) => !references.has(row));
    const varyingFactors = varyingOrAll(others, factors);
    const type = header.find(['characteristics[sample type]']);
    const isUnused = (row: SdrfRow): boolean =>
      (row.entry.label ? /^(empty)?$/i : /^$/).test(conditionOf(row, varyingFactors)) ||
      /^(empty|carrier)/i.test(row.cells[type] ?? '');
    const used = others.filter((row) => !isUnused(row));
    const conditionColumns = varyingOrAll(used, varyingFactors);
    const characteristics = header.matching(/^characteristics(.+)$/).map(({ column }) => column);
    const described = varying(used, [...characteristics, ...factors]).filter(
      (column) => column !== columns.biorep && column !== columns.subject,
    );
    const attributeName = (column: number): string =>
      header.names[column].replace(/^(characteristics|factor\W*value)\W*|\W+$/gi, '');

    const { entries, warnings } = groupRowsIntoSamples(
      used.map((row) => ({
        ...row.entry,
        condition: conditionOf(row, conditionColumns),
        biorep: POOL.test(row.entry.biorep) ? row.entry.source : row.entry.biorep,
        attributes: Object.fromEntries(
          described.flatMap((column) =>
            row.cells[column] ? [[attributeName(column), row.cells[column]]] : [],
          ),
        ),
      })),
    );
    const pools = [...references].map((row) => ({
      ...row.entry,
      condition: conditionOf(row, conditionColumns) || 'pooled',
      role: 'reference' as const,
    }));
    return {
      entries: [...entries, ...pools],
      warnings: [...unusedWarning(others.filter(isUnused)), ...poolWarning(pools), ...warnings],
    };
  },
};
