// A project as one file: a zip archive of a manifest, the packed measurements, the names and the gene sets.

import * as v from 'valibot';
import { range, unique } from '../../../common/collections.ts';
import { LIMITS } from '../../../common/limits.ts';
import { type Problem, fail, inFile } from '../../../common/problems.ts';
import type { Plan } from '../../design/layout.ts';
import { type NameFile, SITE_PARTS } from '../../explore/annotation/name-files.ts';
import type { GeneSetLibrary } from '../../explore/enrichment/library.ts';
import { checkAddition, describeDataset } from '../../input/dataset.ts';
import { type PackedFile, packedSize, unpackMeasurements } from '../../input/pack.ts';
import { unzipMembers, zip } from '../../input/table/archive.ts';
import type { ByteSource } from '../../input/table/source.ts';
import { BLOCK_ROWS, type ExperimentType, type FileSummary } from '../../model/measurements.ts';
import { blobFile, textFile } from '../files/output-file.ts';
import type { Display } from './display.ts';
import { PROJECT_MANIFEST } from './names.ts';
import {
  SITE_PART_SCHEMAS,
  headSchema,
  librarySchema,
  manifestOfVersion1,
  manifestSchema,
  namesSchema,
} from './schema.ts';

/** Raise it, and read the older form too, whenever an older release would misread the file. */
const VERSION = 3;
/** A project of proteins keeps the form that earlier releases read. */
const VERSION_FOR_PROTEINS = 2;
const GENE_SETS = 'gene-sets.json';

/** The files of one search. */
export interface ProjectDataset<File extends PackedFile = PackedFile> {
  readonly files: readonly File[];
  readonly chosenType: ExperimentType | null;
}

/** A project's content, the same in the browser's storage and in a project file. */
export interface ProjectContent {
  /** Empty until the user gives one. */
  readonly name: string;
  /** The first is the one that the plan's layout describes. If it holds sites, a second is their total proteome. */
  readonly datasets: readonly ProjectDataset[];
  readonly plan: Plan;
  /** Results are not stored: the same plan gives the same numbers, so they are worked out again. */
  readonly wasAnalysed: boolean;
  readonly nameFiles: readonly NameFile[];
  /** The key of the library of gene sets; empty for whichever fits. */
  readonly library: string;
  readonly display: Display;
  /** What a migration changed in the design's meaning, until the user has dismissed it. */
  readonly corrections: readonly Problem[];
}

export interface OpenedProject {
  readonly project: ProjectContent;
  /** Set if the project's gene sets came from the user's file. */
  readonly geneSets?: GeneSetLibrary;
}

const partPath = (file: number, part: number): string => `measurements/${file + 1}-${part + 1}.bin`;
const namesPath = (file: number, part?: string): string => `names/${file + 1}${part ? `-${part}` : ''}.json`;

export function writeProjectFile({ project, geneSets }: OpenedProject): Promise<Blob> {
  const { name, datasets, plan, wasAnalysed, library, display, corrections, nameFiles } = project;
  const files = datasets.flatMap((dataset) => dataset.files);
  const isOfSites = files.some(({ summary }) => summary.sites);
  const manifest = {
    version: isOfSites ? VERSION : VERSION_FOR_PROTEINS,
    ...{ name, plan, wasAnalysed, library, display, corrections },
    datasets: datasets.map((dataset) => ({
      chosenType: dataset.chosenType,
      files: dataset.files.map(({ summary, parts }) => ({ summary, parts: parts.length })),
    })),
    nameFiles: nameFiles.map((file) => ({ name: file.name, proteins: file.proteins })),
  };
  return zip([
    textFile(PROJECT_MANIFEST, JSON.stringify(manifest)),
    ...files.flatMap(({ parts }, file) =>
      parts.map((part, at) => ({ ...blobFile(partPath(file, at), part), isLarge: true })),
    ),
    ...nameFiles.map(({ entries }, at) => blobFile(namesPath(at), entries)),
    ...(isOfSites ? nameFiles : []).flatMap((file, at) =>
      SITE_PARTS.flatMap((part) => (file[part] ? blobFile(namesPath(at, part), file[part]) : [])),
    ),
    ...(geneSets ? [textFile(GENE_SETS, JSON.stringify(geneSets))] : []),
  ]);
}

function damaged(what: string): never {
  fail({
    message: `The project file is damaged: ${what}.`,
    remedy: 'Copy or save it again. Nothing was changed.',
  });
}

async function parsed<Schema extends v.GenericSchema>(
  blob: Blob | undefined,
  schema: Schema,
  what: string,
): Promise<v.InferOutput<Schema>> {
  const json: unknown = await blob
    ?.text()
    .then(JSON.parse)
    .catch(() => undefined);
  const result = v.safeParse(schema, json, { abortEarly: true });
  return result.success ? result.output : damaged(`${what} cannot be read`);
}

/** Every index must point at something, and the rows must be those that the summary promises. */
async function checkPart(part: Blob, { rawFiles, types }: FileSummary): Promise<void> {
  const length = part.size < 4 ? 0 : new Uint32Array(await part.slice(0, 4).arrayBuffer())[0];
  if (length > LIMITS.nameBytes) damaged('its names are over the limit');
  const head = await parsed(part.slice(4, 4 + length), headSchema, 'the names of its measurements');
  const { name, peptide, protein } = head.precursors;
  const known = new Set(rawFiles.map((file) => file.name));
  const isSound =
    (head.blockRows === undefined) !== (head.gridRows === undefined) &&
    part.size === packedSize(head, length) &&
    (head.gridRows ?? []).every((rows) => rows * head.rawFiles.length <= BLOCK_ROWS) &&
    peptide.length === name.length &&
    protein.length === name.length &&
    (head.precursors.placement?.length ?? 0) <= name.length &&
    protein.every((at) => at < head.proteins.length) &&
    unique(head.proteins.map(({ id }) => id)).length === head.proteins.length &&
    unique(head.rawFiles).length === head.rawFiles.length &&
    head.rawFiles.every((rawFile) => known.has(rawFile)) &&
    head.channels.every(({ offset, labels }) => offset + Math.max(1, labels.length) <= head.width) &&
    types.every(({ type }) => head.channels.some((channels) => channels.type === type));
  if (!isSound) damaged('its measurements do not fit their description');
  for (const block of (await unpackMeasurements(part)).blocks) {
    const { grid } = block;
    const { values } = grid ?? block;
    const isInRange =
      (grid ?? block.rawFile.every((at) => at < head.rawFiles.length)) &&
      (grid?.precursors ?? block.precursor).every((at) => at >= 0 && at < name.length) &&
      values.every((value) => value >= 0 && value < Infinity);
    if (!isInRange) damaged('its measurements are out of range');
  }
}

export function readProjectFile(source: ByteSource): Promise<OpenedProject> {
  return inFile(source.name, async () => {
    // The measurements are stored as they are, so only the texts can be larger than the file.
    const members = await unzipMembers(
      source,
      Math.min(LIMITS.projectBytes, source.size + LIMITS.projectTextBytes),
    );
    const description = members.get(PROJECT_MANIFEST);
    const { version } = await parsed(description, v.object({ version: v.number() }), 'its description');
    if (version > VERSION)
      fail({
        message: 'This project was saved by a newer version of ProteoSign Local.',
        remedy: 'Update the app to open it.',
      });
    const schema = version < 2 ? manifestOfVersion1 : manifestSchema;
    const manifest = await parsed(description, schema, 'its description');
    const member = (path: string): Blob => members.get(path) ?? damaged(`${path} is missing`);
    // The files are numbered through all datasets.
    let fileCount = 0;
    const datasets = manifest.datasets.map(({ chosenType, files }) => ({
      chosenType,
      files: files.map(({ summary, parts }) => {
        const file = fileCount++;
        return { summary, parts: range(parts).map((at) => member(partPath(file, at))) };
      }),
    }));
    for (const { files, chosenType } of datasets) {
      const summaries = files.map(({ summary }) => summary);
      for (const [at, { summary, parts }] of files.entries()) {
        if (checkAddition(summary, summaries.slice(0, at))) damaged('its files do not belong together');
        for (const part of parts) await checkPart(part, summary);
      }
      describeDataset(summaries, chosenType);
    }
    const nameFiles = manifest.nameFiles.map((file, at): NameFile => {
      const parts = SITE_PARTS.filter((part) => members.has(namesPath(at, part)));
      const ofSites = Object.fromEntries(parts.map((part) => [part, member(namesPath(at, part))]));
      return { ...file, ...ofSites, entries: member(namesPath(at)) };
    });
    for (const file of nameFiles) {
      await parsed(file.entries, namesSchema, "the proteins' names");
      for (const part of SITE_PARTS)
        if (file[part]) await parsed(file[part], SITE_PART_SCHEMAS[part], `its ${part}`);
    }
    const geneSets = members.has(GENE_SETS)
      ? await parsed(members.get(GENE_SETS), librarySchema, 'its gene sets')
      : undefined;
    return { project: { ...manifest, datasets, nameFiles }, geneSets };
  });
}
