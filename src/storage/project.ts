// A project as it is stored, and how older forms are brought up to date.

import { correctFormat1, reshapeFormat1 } from '../core/design/format-1.ts';
import { FORMAT_1_READING } from '../core/formats/choices.ts';
import { describeDataset } from '../core/formats/dataset.ts';
import type { FileKind, FileSummary } from '../core/formats/measurements.ts';
import { attempt, fail } from '../core/problems.ts';
import { PLAIN_DISPLAY } from '../core/project/display.ts';
import type { ProjectContent } from '../core/project/project-file.ts';
import { quoted } from '../core/text.ts';
import type { PackedFile } from '../core/formats/pack.ts';

export const STEPS = ['files', 'design', 'parameters', 'results'] as const;
export type Step = (typeof STEPS)[number];

export interface ProjectFile extends PackedFile {
  readonly id: string;
}

export interface Project extends ProjectContent {
  readonly id: string;
  readonly step: Step;
  readonly files: readonly ProjectFile[];
}

/** The files are records of their own, so that saving an edit does not write them again. */
export interface ProjectRecord extends Omit<Project, 'files'> {
  readonly version: number;
  /** Counts the saves. A tab may save only on top of the revision that it last saw. */
  readonly revision: number;
  readonly saved: number;
  readonly title: string;
  readonly fileIds: readonly string[];
}

export interface StoredProject {
  readonly record: ProjectRecord;
  readonly files: readonly ProjectFile[];
}

export type Migration = (stored: StoredProject) => StoredProject | Promise<StoredProject>;

const FORMAT_1_NAMES: Partial<Record<FileKind, string>> = {
  evidence: 'evidence',
  proteinGroups: 'protein groups',
  psms: 'PSMs',
};

/** Version 1 read every file as linear, and noted neither the quantity nor the proteins that it lost. */
function completeSummary(summary: FileSummary): FileSummary {
  const { kind, program, types } = summary;
  const isMetabolic = kind === 'evidence' && types[0].type === 'L';
  return {
    ...summary,
    format: FORMAT_1_NAMES[kind] ?? 'report',
    level: kind === 'proteinGroups' ? 'protein' : 'precursor',
    scale: 'linear',
    isCentred: false,
    quantity: { name: '', normalised: 'unknown', hasRaw: false },
    countsPeptides: true,
    hidesLabelling: false,
    choices: { ...FORMAT_1_READING, quantity: 'format-1' },
    offers: isMetabolic
      ? ['razor', 'requantified']
      : kind === 'evidence' || program === 'FragPipe'
        ? ['razor']
        : [],
    fates: {},
    requantifiedRows: 0,
  };
}

const fromVersion1: Migration = async ({ record, files: stored }) => {
  const files = stored.map((file) => ({ ...file, summary: completeSummary(file.summary) }));
  const plan = reshapeFormat1(record.plan);
  const summaries = files.map(({ summary }) => summary);
  // Files that make no dataset never gave a result, so then there is nothing to correct.
  const dataset = await attempt('Describing the files', () => describeDataset(summaries, record.chosenType));
  const corrected = dataset.ok ? correctFormat1(plan, dataset.value) : { plan, corrections: [] };
  return { record: { ...record, ...corrected, nameFiles: [], library: '', display: PLAIN_DISPLAY }, files };
};

/** Entry i turns version i + 1 into version i + 2. Any change to the stored form, packed measurements included, adds one. */
const MIGRATIONS: readonly Migration[] = [fromVersion1];

export const STORED_VERSION = MIGRATIONS.length + 1;

export async function migrate(stored: StoredProject, migrations = MIGRATIONS): Promise<StoredProject> {
  const { version, title } = stored.record;
  if (!(version <= migrations.length + 1)) {
    fail({
      message: `${quoted(title)} was saved by a newer version of this app.`,
      remedy: 'Update the app to open it. The project was left as it is.',
    });
  }
  let current = stored;
  for (const step of migrations.slice(version - 1)) current = await step(current);
  return { ...current, record: { ...current.record, version: migrations.length + 1 } };
}

export function projectOf(record: ProjectRecord, files: readonly ProjectFile[]): Project {
  const {
    id,
    name,
    step,
    chosenType,
    plan,
    wasAnalysed,
    foldThreshold,
    nameFiles,
    library,
    display,
    corrections,
  } = record;
  return {
    id,
    name,
    step,
    chosenType,
    plan,
    wasAnalysed,
    foldThreshold,
    nameFiles,
    library,
    display,
    corrections,
    files,
  };
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function projectTitle({ name, plan, files }: Project): string {
  const hasOwnId = !['', 'Experiment'].includes(plan.settings.id);
  return (
    name ||
    (hasOwnId ? plan.settings.id : files.map(({ summary }) => summary.name).join(', ')) ||
    'New project'
  );
}
