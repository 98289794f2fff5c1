// Reads datasets from the database. A dataset's preset is turned into the pairs of a parameters file, and loads like one.

import { unique } from '../../../common/collections.ts';
import type { Experiment } from '../../design/layout.ts';
import type { ExperimentType } from '../../model/measurements.ts';
import {
  LOCAL_NAMES,
  type Pairs,
  type ParametersText,
  STANDARD_NAMES,
  joinRows,
} from '../parameters/pairs.ts';
import { type LoadedParameters, fitParameters } from '../parameters/parameters.ts';
import type { DatasetDatabase } from './database.ts';
import { OPTIONS, SELECTORS } from './schema.ts';

export interface Example {
  readonly id: number;
  readonly description: string;
  /** Files in the database's folder. */
  readonly files: readonly string[];
  readonly geneSetFile?: string;
  readonly truthFile?: string;
  /** Lacks what only the data files can tell: the experiment type and the labels. */
  readonly preset: ParametersText;
}

export const optionName = (pair: string): string => pair.replace(/^!/, '');

export function experimentId(description: string): string {
  return description.replace(/[^\p{L}\p{N}]+/gu, '_');
}

function readExample(database: DatasetDatabase, id: number, description: string): Example {
  const lookUp = (query: string): Map<string, string> =>
    new Map(database.rows(query, [id]).map(([key, value]) => [key, value]));
  const values = lookUp(
    'SELECT selector, value FROM param_value JOIN param ON param.id = param_id WHERE dataset_id = ?',
  );
  const options = lookUp('SELECT option, opt_value FROM extra_options WHERE dataset_id = ?');
  const structure = database
    .rows(
      `SELECT name, brep, trep, frac, coalesce(used, 1), coalesce(condition, '-') FROM experimental_structure AS structure
     JOIN processed_files ON processed_files.id = processed_file_id WHERE dataset_id = ? ORDER BY structure.id`,
      [id],
    )
    .map((cells) => cells.map((cell) => cell || '-'));
  const conditions = structure.filter((cells) => cells[5] !== '-').map((cells) => [cells[0], cells[5]]);
  const pairs: Pairs = {
    isLabelFree: String(conditions.length > 0),
    procprogram: values.get(SELECTORS.isProteomeDiscoverer) === '1' ? 'PD' : 'MQ',
    rawfiles_structure: joinRows(
      structure.map((cells) => cells.slice(0, 5)),
      '\t',
    ),
    expid: experimentId(description),
    exptpoint: values.get(SELECTORS.description),
    quantitation_filtering: values.get(SELECTORS.filterOn),
    filtering_label: values.get(SELECTORS.filterLabel),
    peptide_level_filtering: values.get(SELECTORS.isPeptideLevel),
    LFQconditions: joinRows(conditions, '\t'),
    conditions_to_compare: unique(conditions.map(([, condition]) => condition)).join('\t'),
    Pthreshold: '',
    '!Select_Labels': '',
  };
  for (const name of [...STANDARD_NAMES, ...LOCAL_NAMES]) {
    if (options.has(optionName(name))) pairs[name] = options.get(optionName(name));
  }
  const files = database.rows(
    'SELECT file FROM dataset_files JOIN files ON files.id = file_id WHERE dataset_id = ? ORDER BY dataset_files.id',
    [id],
  );
  return {
    id,
    description,
    files: files.map(([file]) => file),
    geneSetFile: options.get(OPTIONS.geneSets),
    truthFile: options.get(OPTIONS.truth),
    preset: { pairs, lines: {}, session: Number(options.get(OPTIONS.session)) || 0 },
  };
}

export function listExamples(database: DatasetDatabase): Example[] {
  return database
    .rows('SELECT id, "desc" FROM dataset ORDER BY id')
    .map(([id, description]) => readExample(database, Number(id), description));
}

/** The example's design and settings, fitted to its data. */
export function loadPreset(
  { preset }: Example,
  describe: (type: ExperimentType | null) => Experiment,
): LoadedParameters {
  const { experimentType, labels } = describe(null);
  const { pairs } = preset;
  const completed = {
    isIsobaricLabel: String(experimentType === 'IL'),
    ...pairs,
    conditions_to_compare: pairs.conditions_to_compare || labels.join('\t'),
  };
  return fitParameters({ ...preset, pairs: completed }, describe);
}
