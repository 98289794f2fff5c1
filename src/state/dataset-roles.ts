// A project's datasets: the one that is tested and, beside sites, a total proteome. Each has its own reading choices.

import type { ReadChoices, ReadingSettings } from '../core/model/reading.ts';
import { type Settings, forProteome, readChoices } from '../core/model/settings.ts';
import type { Project } from '../storage/project.ts';

/** In the order of a project's datasets. */
export const ROLES = ['tested', 'proteome'] as const;
export type Role = (typeof ROLES)[number];

type Dataset = Project['datasets'][number];

const NO_DATASET: Dataset = { files: [], chosenType: null };
const READING_KEYS = { tested: 'reading', proteome: 'proteomeReading' } as const;

export const datasetOf = ({ datasets }: Project, role: Role): Dataset =>
  datasets.at(ROLES.indexOf(role)) ?? NO_DATASET;

/** A project without a total proteome has one dataset. */
export function withDataset(project: Project, role: Role, changes: Partial<Dataset>): Project['datasets'] {
  const [tested, proteome] = ROLES.map((each) =>
    each === role ? { ...datasetOf(project, each), ...changes } : datasetOf(project, each),
  );
  return proteome.files.length > 0 ? [tested, proteome] : [tested];
}

export const roleOfFile = (project: Project, id: string): Role =>
  datasetOf(project, 'proteome').files.some((file) => file.id === id) ? 'proteome' : 'tested';

export const readingOf = (settings: Settings, role: Role): ReadingSettings => settings[READING_KEYS[role]];

export const readingChange = (role: Role, reading: ReadingSettings): Partial<Settings> => ({
  [READING_KEYS[role]]: reading,
});

export const choicesOf = (settings: Settings, role: Role): ReadChoices =>
  readChoices(role === 'proteome' ? forProteome(settings) : settings);
