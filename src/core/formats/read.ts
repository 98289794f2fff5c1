import { type Problem, fail, inFile } from '../problems.ts';
import { containerOf } from '../table/encoding.ts';
import type { Header } from '../table/header.ts';
import type { ByteRange, ByteSource } from '../table/source.ts';
import type { ScanOptions, Table } from '../table/table.ts';
import { type TextTable, openTextTable } from '../table/text-table.ts';
import type { BlockSink } from './block-writer.ts';
import { Collector } from './collector.ts';
import { diann } from './diann.ts';
import type { Format } from './format.ts';
import { fragPipe } from './fragpipe.ts';
import { maxQuantEvidence, maxQuantProteinGroups } from './maxquant.ts';
import type { FileSummary, MeasurementsHead, Reading, RowBlock } from './measurements.ts';
import { proteomeDiscoverer } from './proteome-discoverer.ts';
import { spectronaut } from './spectronaut.ts';
import { UNKNOWN_TABLE, wrongPickByContainer, wrongTable } from './wrong-picks.ts';

const FORMATS: readonly Format[] = [
  maxQuantEvidence,
  maxQuantProteinGroups,
  proteomeDiscoverer,
  diann,
  fragPipe,
  spectronaut,
];

function formatOf(header: Header): Format | undefined {
  return FORMATS.find((format) => format.recognises(header));
}

export function openSearchText(source: ByteSource): Promise<TextTable> {
  return openTextTable(source, (header) => Boolean(formatOf(header) ?? wrongTable(header)));
}

async function openSearchResult(source: ByteSource): Promise<{ table: Table; format: Format }> {
  const container = await containerOf(source);
  const wrongPick = wrongPickByContainer(source.name, container);
  if (wrongPick) fail(wrongPick);
  const table =
    container === 'parquet'
      ? await (await import('../table/parquet-table.ts')).openParquetTable(source)
      : await openSearchText(source);
  return { table, format: formatOf(table.header) ?? fail(wrongTable(table.header) ?? UNKNOWN_TABLE) };
}

/** Byte ranges that can be read side by side; none if the file can only be read whole. */
export function splitFile(source: ByteSource, count: number): Promise<ByteRange[]> {
  return inFile(source.name, async () => (await openSearchResult(source)).table.split(count));
}

/** Reads a search result, or one range of it, in one pass, and hands the rows to `sink` as it goes. */
export function streamFile(
  source: ByteSource,
  sink: BlockSink,
  options?: ScanOptions,
): Promise<{ summary: FileSummary; head: MeasurementsHead }> {
  return inFile(source.name, async () => {
    const { table, format } = await openSearchResult(source);
    const recipe = format.recipe(table.header);
    const collector = new Collector(recipe, sink);
    const scanWarnings = await table.scan(collector.plan, (batch) => collector.add(batch), options);
    const { counts, head } = collector.finish();
    if (counts.rows === 0 && !options?.range) {
      fail({
        message: 'The file has a header but no rows.',
        remedy: 'Check that the search found something, and export it again.',
      });
    }
    const { name, size } = source;
    const warnings = [...scanWarnings, ...(recipe.warnings ?? [])].map((warning): Problem => ({
      file: name,
      ...warning,
    }));
    const { program, kind } = format;
    return {
      summary: { name, size, program, kind, ...counts, warnings },
      head,
    };
  });
}

/** The same, into memory. */
export async function readFile(source: ByteSource, options?: ScanOptions): Promise<Reading> {
  const blocks: RowBlock[] = [];
  const keep: BlockSink = ({ rawFile, precursor, values }) =>
    blocks.push({ rawFile: rawFile.slice(), precursor: precursor.slice(), values: values.slice() });
  const { summary, head } = await streamFile(source, keep, options);
  return { summary, measurements: { ...head, blocks } };
}
