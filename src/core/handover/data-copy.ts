// The user's data files as the tables that ProteoSign's script reads, changed where it would stop or go wrong.

import type { Dataset } from '../formats/dataset.ts';
import { ProblemError, problemsOf } from '../problems.ts';
import { openText } from '../table/encoding.ts';
import { ABSENT, type Header } from '../table/header.ts';
import { type ByteSource, readBytes } from '../table/source.ts';
import { listed, quoted, tidy } from '../text.ts';
import { DISCOVERER_MENDERS } from './discoverer-mends.ts';
import { addEvidenceIds, proteinGroupsFrom } from './protein-groups.ts';
import { type Mend, type RowStream, changingRows, openRows, tabSeparated } from './rows.ts';
import type { ScriptDesign } from './script-design.ts';

type Content = AsyncGenerator<string | Uint8Array>;

/** Each kind of column that there is one of for every label. */
const LABEL_COLUMNS = [
  '',
  'Abundance: ',
  'Intensity ',
  'Reporter intensity ',
  'Reporter intensity corrected ',
  'Reporter intensity count ',
];

function labelColumns(header: Header, labels: readonly string[]): Map<string, number>[] {
  return LABEL_COLUMNS.map(
    (prefix) => new Map(labels.map((label) => [label, header.find([prefix + label])])),
  ).filter((columns) => ![...columns.values()].includes(ABSENT));
}

function exchangeLabels(
  stream: RowStream,
  { labels }: Dataset,
  { exchanges }: ScriptDesign,
): Mend | undefined {
  if (exchanges.size === 0) return undefined;
  const { header } = stream;
  const rawFile = header.find(['Spectrum File', 'Raw file']);
  const [state, channel] = [header.find(['Labeling State']), header.find(['Quan Channel'])];
  const kinds = labelColumns(header, labels);
  const ratios = labels
    .flatMap((top) =>
      labels.map(
        (bottom) => [top, bottom, header.find([`${top}/${bottom}`, `Ratio ${top}/${bottom}`])] as const,
      ),
    )
    .filter(([top, bottom, column]) => column !== ABSENT && top !== bottom && !/^\d\d?$/.test(top));
  const exchange = (row: string[]): void => {
    const pairs = exchanges.get(tidy(row[rawFile]));
    if (!pairs) return;
    const before = [...row];
    for (const [target, source] of pairs) {
      for (const columns of kinds) row[columns.get(target) ?? 0] = before[columns.get(source) ?? 0];
      if (before[state] === String(labels.indexOf(source))) row[state] = String(labels.indexOf(target));
      if (before[channel] === source) row[channel] = target;
    }
    const intensityOf = (label: string): number => Number(row[kinds[0].get(label) ?? ABSENT]);
    for (const [top, bottom, column] of ratios) {
      const ratio = intensityOf(top) / intensityOf(bottom);
      row[column] = ratio > 0 && ratio < Infinity ? String(ratio) : '';
    }
  };
  return {
    note: `In the rows of ${listed([...exchanges.keys()].map(quoted))} the labels' intensities were exchanged, so that each label holds the same condition throughout. parameters.txt therefore fits your own files, and not this copy.`,
    stream: changingRows(stream, () => exchange),
  };
}

async function* written({ header, batches }: RowStream): Content {
  yield tabSeparated([header.names]);
  for await (const rows of batches()) yield tabSeparated(rows);
}

async function* verbatim(source: ByteSource): Content {
  yield* (await openText(source)).chunks;
}

type CopiedTable = 'peptides' | 'proteins';

interface Copies {
  readonly notes: readonly string[];
  readonly peptides: () => Content;
  readonly proteins: () => Content;
  /** The files that need no change. */
  readonly whole: Partial<Record<CopiedTable, ByteSource>>;
}

/** The files to copy: the evidence or PSMs, and MaxQuant's proteinGroups if it was given. */
export interface CopyRequest {
  readonly dataset: Dataset;
  readonly design: ScriptDesign;
  readonly sources: readonly ByteSource[];
  readonly proteinGroups?: ByteSource;
}

/** Looks at the headers alone. A file that is in the standard form and needs no change is copied as it is. */
async function planCopies({ dataset, design, sources, proteinGroups }: CopyRequest): Promise<Copies> {
  const original = await openRows(sources);
  const groups = proteinGroups && (await openRows([proteinGroups]));
  const isMaxQuant = dataset.program === 'MQ';
  const hasGroups = groups?.header.has(['Evidence IDs']) && original.header.has(['id']);
  const menders = [...(isMaxQuant ? [addEvidenceIds] : DISCOVERER_MENDERS), exchangeLabels];
  const notes: string[] = [];
  const stream = menders.reduce<RowStream>((current, mender) => {
    const mend = mender(current, dataset, design);
    if (mend) notes.push(mend.note);
    return mend?.stream ?? current;
  }, original);
  const made = `The protein groups were made from the evidence, because ${groups ? 'the two files lack the numbers that join them' : 'proteinGroups.txt was not given'}.`;
  const whole = {
    peptides: original.isStandard && stream === original ? sources[0] : undefined,
    proteins: hasGroups && groups?.isStandard ? proteinGroups : undefined,
  };
  return {
    whole,
    notes: isMaxQuant && !hasGroups ? [...notes, made] : notes,
    peptides: () => (whole.peptides ? verbatim(whole.peptides) : written(stream)),
    proteins() {
      if (!groups || !hasGroups) return proteinGroupsFrom(stream, whole.peptides);
      return whole.proteins ? verbatim(whole.proteins) : written(groups);
    },
  };
}

function copyFailure(error: unknown, { sources }: CopyRequest): ProblemError {
  return new ProblemError(problemsOf(error, 'Copying', sources.map(({ name }) => name).join(', ')));
}

/** How the copies differ from the files, a sentence for each change. */
export function copyNotes(request: CopyRequest): Promise<readonly string[]> {
  return planCopies(request).then(
    ({ notes }) => notes,
    (error: unknown) => Promise.reject(copyFailure(error, request)),
  );
}

export async function* dataCopy(request: CopyRequest, table: CopiedTable): Content {
  try {
    yield* (await planCopies(request))[table]();
  } catch (error) {
    throw copyFailure(error, request);
  }
}

/** The file that a copy equals. A copy has no byte-order mark. */
export async function copiedWhole(request: CopyRequest, table: CopiedTable): Promise<ByteSource | undefined> {
  const source = (await planCopies(request).catch(() => undefined))?.whole[table];
  return source && (await readBytes(source, 0, 1))[0] !== 0xef ? source : undefined;
}
