// Olink's NPX. Its long files are read as long tables; this reads the wide ones, with samples in rows under a block of headers.

import { type Problem, fail } from '../../../common/problems.ts';
import { ROLE_HEADING } from '../../guess/names/stated.ts';
import { textOf } from '../cells.ts';
import { distinctNames } from '../programs/plain-table/chosen-columns.ts';
import { columnKey } from '../table/header.ts';
import { detectNumberStyle } from '../table/numbers.ts';
import { type Row, numbersIn, rowsOf } from '../table/rows.ts';
import type { ByteSource } from '../table/source.ts';
import { type Reshaped, type ReshapedSample, flaggedSamples, reshaped } from './reshaped.ts';

/** NPX is normalised by Olink's software, and on the log2 scale by definition. */
export const NPX = { scale: 'log2', quantity: { name: 'NPX', normalised: 'yes' } } as const;

/** Each panel has assays for its incubation, extension and detection, which measure no protein. */
export const isOlinkControl = (assay: string): boolean =>
  /^(inc|ext|det|amp)\w*[ _](ctrl|control)\b/i.test(assay);

/** Olink's own controls are told by a column `SampleType` or, in older files, by their names. */
export function withOlinkRole(
  name: string,
  stated: Readonly<Record<string, string>>,
): Record<string, string> {
  const typeHeading = Object.keys(stated).find((heading) => columnKey(heading) === 'sampletype');
  const { [typeHeading ?? '']: type = '', ...others } = stated;
  const role =
    /^negative[ _]control/i.test(type) ||
    /^(neg(ative)?([ _]c(on)?tro?l|[ _]?\d*$)|empty[ _]well)/i.test(name)
      ? 'blank'
      : /control$/i.test(type) || /^(control_sample|sample[ _]control|plate[ _]control|ipc\b)/i.test(name)
        ? 'qc'
        : '';
  return { ...others, [ROLE_HEADING]: role };
}

export const olinkWarnings = (samples: readonly ReshapedSample[]): Problem[] =>
  flaggedSamples(samples, /^(qcwarning|sampleqc)\d*$/, /^(warn|fail)/i, "Olink's");

/** The rows that describe the assays, above and below the samples. */
const ABOUT_ASSAYS =
  /^(panel|panelversion|assay|uniprotid|olinkid|unit|(max|plate)?lod.*|missing.*|normali[sz]ation|assaywarning|[ul]loq|lql|lowestquantifiablelevel)$/;

/** The delimiter, if these are the first lines of a wide NPX file. */
export function olinkDelimiter(lines: readonly string[]): string | undefined {
  const delimiter = lines.map((line) => /^"?OlinkID"?([\t;,])"?OID\d/.exec(line)?.[1]).find(Boolean);
  return lines.some((line) => /^"?Assay"?[\t;,]/.test(line)) ? delimiter : undefined;
}

export async function readOlinkWide(text: ByteSource, delimiter: string): Promise<Reshaped> {
  const about = new Map<string, readonly string[]>();
  const body: Row[] = [];
  let isNpx = true;
  for await (const row of rowsOf(text, delimiter)) {
    const key = columnKey(row.cells[0]);
    if (key === 'quantifieddata') isNpx = false;
    if (key === 'ctdata')
      fail({ message: "These are Olink's raw Ct values.", remedy: 'Export the NPX values.' });
    if (ABOUT_ASSAYS.test(key)) about.set(key, row.cells);
    else if (about.has('olinkid') && key !== '') body.push(row);
  }
  const [assays = [], accessions = [], olinkIds = []] = ['assay', 'uniprotid', 'olinkid'].map((key) =>
    about.get(key),
  );
  const columns = [...assays.keys()]
    .slice(1)
    .filter((column) => assays[column] !== '' && !isOlinkControl(assays[column]));
  const measured = columns.filter((column) => /^OID\d/.test(olinkIds[column] ?? ''));
  const describing = columns.filter((column) => !measured.includes(column));
  const headings = distinctNames(describing.map((column) => assays[column]));
  const style = detectNumberStyle(
    body.slice(0, 20).map(({ cells }) => cells),
    delimiter,
  );
  const samples = body.map((row) => ({
    name: row.cells[0],
    stated: withOlinkRole(
      row.cells[0],
      Object.fromEntries(describing.map((column, at) => [headings[at], row.cells[column] ?? ''])),
    ),
    values: numbersIn(
      { ...row, cells: row.cells.map((cell) => cell.replace(/^(No Data|[<>] ?[UL]?LO[DQ])$/i, '')) },
      measured,
      assays,
      style,
    ),
  }));
  const rows = measured.map((column) => ({
    id: textOf(accessions[column] ?? '').replace(/^-$/, '') || assays[column],
    gene: assays[column],
  }));
  return reshaped('from Olink', rows, samples, { ...(isNpx && NPX), warnings: olinkWarnings(samples) });
}
