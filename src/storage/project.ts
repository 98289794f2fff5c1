// A project as it is stored, and how older forms are brought up to date.

import { attempt, fail } from '../common/problems.ts';
import { quoted } from '../common/text.ts';
import { describeDataset } from '../core/input/dataset.ts';
import type { PackedFile } from '../core/input/pack.ts';
import { type WithoutDatasets, withDatasets } from '../core/migrations/datasets.ts';
import { correctFormat1, reshapeFormat1 } from '../core/migrations/format-1.ts';
import type { ExperimentType, FileKind, FileSummary } from '../core/model/measurements.ts';
import { FORMAT_1_READING } from '../core/model/reading.ts';
import { DEFAULT_SETTINGS } from '../core/model/settings.ts';
import { PLAIN_DISPLAY } from '../core/output/project/display.ts';
import type { ProjectContent, ProjectDataset } from '../core/output/project/project-file.ts';

export const STEPS = ['files', 'design', 'parameters', 'results'] as const;
export type Step = (typeof STEPS)[number];

export interface ProjectFile extends PackedFile {
  readonly id: string;
}

export interface Project extends ProjectContent {
  readonly id: string;
  readonly step: Step;
  readonly datasets: readonly ProjectDataset<ProjectFile>[];
}

export const filesOf = ({ datasets }: Project): ProjectFile[] => datasets.flatMap(({ files }) => files);

/** The files are records of their own, so that saving an edit does not write them again. */
export interface ProjectRecord extends Omit<Project, 'datasets'> {
  readonly version: number;
  /** Counts the saves. A tab may save only on top of the revision that it last saw. */
  readonly revision: number;
  readonly saved: number;
  readonly title: string;
  /** The files of all datasets, in order. Each dataset takes its `fileCount` of them. */
  readonly fileIds: readonly string[];
  readonly datasets: readonly { readonly chosenType: ExperimentType | null; readonly fileCount: number }[];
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

type EarlierRecord = ProjectRecord & Omit<WithoutDatasets<never>, 'files'>;

const fromVersion1: Migration = async ({ record, files: stored }) => {
  const files = stored.map((file) => ({ ...file, summary: completeSummary(file.summary) }));
  const plan = reshapeFormat1(record.plan);
  const summaries = files.map(({ summary }) => summary);
  // Files that make no dataset never gave a result, so then there is nothing to correct.
  const dataset = await attempt('Describing the files', () =>
    describeDataset(summaries, (record as EarlierRecord).chosenType),
  );
  const corrected = dataset.ok ? correctFormat1(plan, dataset.value) : { plan, corrections: [] };
  return { record: { ...record, ...corrected, nameFiles: [], library: '', display: PLAIN_DISPLAY }, files };
};

const fromVersion2: Migration = ({ record, files: stored }) => {
  const {
    datasets: [{ files, chosenType }],
    ...rest
  } = withDatasets({ ...(record as EarlierRecord), files: stored });
  return { record: { ...rest, datasets: [{ chosenType, fileCount: files.length }] }, files };
};

/** Version 4 may hold sites, which an earlier release would test as proteins. What version 3 holds stays as it is. */
const fromVersion3: Migration = (stored) => stored;

/** Entry i turns version i + 1 into version i + 2. Any change to the stored form, packed measurements included, adds one. */
const MIGRATIONS: readonly Migration[] = [fromVersion1, fromVersion2, fromVersion3];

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

export function projectOf({ record, files }: StoredProject): Project {
  const { id, name, step, wasAnalysed, nameFiles, library, display, corrections } = record;
  const ordered = record.fileIds.flatMap((fileId) => files.find((file) => file.id === fileId) ?? []);
  const datasets = record.datasets.map(({ chosenType, fileCount }) => ({
    chosenType,
    files: ordered.splice(0, fileCount),
  }));
  // A setting that is newer than the project takes its default.
  const plan = { ...record.plan, settings: { ...DEFAULT_SETTINGS, ...record.plan.settings } };
  return { id, name, step, datasets, plan, wasAnalysed, nameFiles, library, display, corrections };
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export function projectTitle({ name, plan, datasets: [{ files }] }: Project): string {
  const hasCustomId = !['', 'Experiment'].includes(plan.settings.id);
  return (
    name ||
    (hasCustomId ? plan.settings.id : files.map(({ summary }) => summary.name).join(', ')) ||
    'New project'
  );
}
