// mzTab 1.0: metadata that names the assays and their groups, and then sections of proteins, peptides and spectra.

import { unique } from '../../../common/collections.ts';
import { fail } from '../../../common/problems.ts';
import { quoted } from '../../../common/text.ts';
import { isFlagged } from '../cells.ts';
import { rawFileStem } from '../raw-file-names.ts';
import { type Row, numbersIn, rowsOf } from '../table/rows.ts';
import type { ByteSource } from '../table/source.ts';
import { type Reshaped, reshaped } from './reshaped.ts';

export const isMzTab = (lines: readonly string[]): boolean =>
  lines.some((line) => /^"?MTD"?\t"?mzTab-version"?\t/i.test(line));

type Metadata = ReadonlyMap<string, string>;
interface Section {
  readonly names: readonly string[];
  readonly rows: Row[];
}

const textIn = (cell = ''): string => (cell === 'null' ? '' : cell);
const refsIn = (cell = ''): string[] => cell.match(/\w+\[\d+\]/g) ?? [];

async function readSections(
  text: ByteSource,
): Promise<{ metadata: Metadata; proteins?: Section; peptides?: Section }> {
  const metadata = new Map<string, string>();
  const sections = new Map<string, Section>();
  for await (const row of rowsOf(text, '\t')) {
    const [prefix, key, value = ''] = row.cells;
    // The spectra come last, are most of the file, and have no quantities.
    if (prefix === 'PSH' && sections.size > 0) break;
    if (prefix === 'MTD') metadata.set(key, value);
    else if (prefix === 'PRH' || prefix === 'PEH')
      sections.set(prefix === 'PRH' ? 'PRT' : 'PEP', { names: row.cells, rows: [] });
    else if (/^(PRT|PEP|PS[HM]|SM[HLFE]|S[FE]H|COM|)$/.test(prefix)) sections.get(prefix)?.rows.push(row);
    else
      fail({
        line: row.line,
        message: `An mzTab line cannot start with ${quoted(prefix)}.`,
        remedy: 'Use the file as the program wrote it.',
      });
  }
  return { metadata, proteins: sections.get('PRT'), peptides: sections.get('PEP') };
}

/** The columns of assays or, in a summary that has none filled in, those of study variables. */
function abundanceColumns({ names, rows }: Section): { column: number; of: string }[] {
  const filled = ['assay', 'study_variable'].map((kind) =>
    names.flatMap((name, column) => {
      const of = new RegExp(`^(?:protein|peptide)_abundance_(${kind}\\[\\d+\\])$`).exec(name)?.[1];
      return of && rows.some(({ cells }) => textIn(cells[column])) ? { column, of } : [];
    }),
  );
  return filled.find(({ length }) => length > 1) ?? [];
}

/** An assay goes by its raw file, with its label where a raw file has several. A study variable goes by its description. */
function describe(
  metadata: Metadata,
  measured: readonly string[],
): { name: string; stated: Record<string, string> }[] {
  const variables = [...metadata.keys()].flatMap(
    (key) => /^(study_variable\[\d+\])-assay_refs$/.exec(key)?.[1] ?? [],
  );
  const spelt = (ref: string): string => ref.replace(/_|\[/g, ' ').replace(']', '');
  const descriptionOf = (variable: string): string =>
    textIn(metadata.get(`${variable}-description`)).replace(/^no description.*/i, '') || spelt(variable);
  const runs = measured.map((ref) => {
    const assays = ref.startsWith('assay') ? [ref] : refsIn(metadata.get(`${ref}-assay_refs`));
    const locations = assays
      .flatMap((assay) => refsIn(metadata.get(`${assay}-ms_run_ref`)))
      .map((run) => textIn(metadata.get(`${run}-location`)));
    return locations.length === 1 || ref.startsWith('assay') ? rawFileStem(locations[0] ?? '') : '';
  });
  const areOwn = unique(runs).length === runs.length;
  return measured.map((ref, at): { name: string; stated: Record<string, string> } => {
    if (!ref.startsWith('assay'))
      return {
        name:
          metadata.has(`${ref}-description`) && descriptionOf(ref) !== spelt(ref)
            ? descriptionOf(ref)
            : runs[at] || spelt(ref),
        stated: {},
      };
    // A parameter is `[source, accession, name, value]`, and OpenMS gives the channel as the value.
    const [, , name = '', value = ''] = (metadata.get(`${ref}-quantification_reagent`) ?? '').split(
      /\s*[,\]]\s*/,
    );
    const label = value || name;
    const variable = variables.find((other) => refsIn(metadata.get(`${other}-assay_refs`)).includes(ref));
    return {
      name: runs[at] === '' ? spelt(ref) : areOwn ? runs[at] : `${runs[at]} ${label}`.trim(),
      stated: { group: variable ? descriptionOf(variable) : '' },
    };
  });
}

export async function readMzTab(text: ByteSource): Promise<Reshaped> {
  const { metadata, proteins, peptides } = await readSections(text);
  const section =
    [proteins, peptides].find((found) => found && abundanceColumns(found).length > 0) ??
    fail({
      message: /-M$/.test(metadata.get('mzTab-version') ?? '')
        ? 'This is mzTab-M, which holds small molecules and no proteins.'
        : 'This mzTab file has identifications, but no abundances of proteins or peptides in several samples.',
      remedy: "Export the proteins' quantities, or add the search program's own table.",
    });
  const { names } = section;
  const cellOf = ({ cells }: Row, pattern: RegExp): string =>
    textIn(cells[names.findIndex((name) => pattern.test(name))]);
  // OpenMS lists a group's members once more, each in a row of its own.
  const kept = section.rows.filter(
    (row) =>
      cellOf(row, /^opt_global_result_type$/) !== 'protein_details' &&
      !isFlagged(cellOf(row, /^opt_.*decoy/)),
  );
  const columns = abundanceColumns(section);
  const values = kept.map((row) =>
    numbersIn(
      row,
      columns.map(({ column }) => column),
      names,
    ),
  );
  const samples = describe(
    metadata,
    columns.map(({ of }) => of),
  ).map((sample, at) => ({ ...sample, values: values.map((row) => row[at]) }));
  const rows = kept.map((row) => ({
    id: cellOf(row, /^accession$/),
    description: cellOf(row, /^description$/),
    peptide: cellOf(row, /^sequence$/),
  }));
  return reshaped('in mzTab format', rows, samples);
}
