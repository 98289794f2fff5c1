// `proteosign inspect`: says what the search results hold, as text or JSON.

import { describeProblem } from '../common/problems.ts';
import { formatCount } from '../common/text.ts';
import { sequencesOf } from '../core/explore/annotation/name-files.ts';
import { describeDataset, rawFileNames, warningsAndQuestions } from '../core/input/dataset.ts';
import { lossesByReason } from '../core/input/losses.ts';
import { packFile } from '../core/input/pack.ts';
import { PROGRAM_NAMES } from '../core/input/programs/index.ts';
import { TYPE_NAMES } from '../core/model/measurements.ts';
import { DEFAULT_READING } from '../core/model/reading.ts';
import { DEFAULT_SETTINGS, readChoices } from '../core/model/settings.ts';
import { describeHistory } from '../core/pipeline/steps/call/input-advice.ts';
import { localisationNote } from '../core/output/site-notes.ts';
import { Pipeline } from '../core/pipeline/run.ts';
import { readFiles } from '../core/pipeline/steps/read/index.ts';
import { readAnnotationFlags } from './annotation.ts';
import { SWITCH, TEXT, TEXTS, parseArguments, usageError, warn } from './arguments.ts';
import { openDataFiles } from './files.ts';
import { READING_OPTIONS, checkReadingFlags, describeLosses, withReadingFlags } from './reading.ts';
import { flaggedSettings } from './setting-flags.ts';

const indented = (lines: readonly string[]): string => lines.map((line) => `\n  ${line}`).join('');

const OPTIONS = { ...READING_OPTIONS, json: SWITCH, fasta: TEXTS, 'min-localisation': TEXT } as const;

export async function inspect(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  if (positionals.length === 0) usageError('inspect needs at least one file.');
  const settings = {
    ...DEFAULT_SETTINGS,
    ...flaggedSettings(values),
    reading: withReadingFlags(DEFAULT_READING, values),
  };
  const files = await readFiles(await openDataFiles(positionals), readChoices(settings));
  const dataset = describeDataset(files.map(({ summary }) => summary));
  checkReadingFlags(dataset, values);
  const { nameFiles } = await readAnnotationFlags(values, []);
  const located =
    dataset.sites && (await new Pipeline(files.map(packFile)).rows(settings, sequencesOf(nameFiles))).sites;
  const sites = dataset.sites && located && { ...dataset.sites, ...located.counts };
  const { program, experimentType, labels, rows, scale, level } = dataset;
  const warnings = warningsAndQuestions(dataset);
  const rawFiles = rawFileNames(dataset);
  if (values.json) {
    const counts = (of: 'rows' | 'proteins'): object =>
      Object.fromEntries(
        lossesByReason(dataset).flatMap((loss) => (loss[of] > 0 ? [[loss.reason, loss[of]]] : [])),
      );
    const found = { program, experimentType, labels, rawFiles, rows };
    const dropped = { dropped: counts('rows'), droppedProteins: counts('proteins') };
    const report = { ...found, warnings: warnings.map(describeProblem), scale, level, ...dropped, ...sites };
    return console.log(JSON.stringify(report, null, 2));
  }
  const losses = describeLosses(dataset);
  console.log(
    `Program:         ${PROGRAM_NAMES[program]} (${program})
Experiment type: ${TYPE_NAMES[experimentType]} (${experimentType})
Labels:          ${labels.join(', ') || 'none'}
Files:           ${dataset.files.map(({ name }) => name).join(', ')}
Level:           ${level}${sites ? `${sites.modification && ` (${sites.modification})`}. ${localisationNote(sites, sites, settings.minLocalisation)}` : dataset.countsPeptides ? '' : ', with no peptide counts'}
Scale:           ${scale}${dataset.isCentred ? ', centred' : ''}. ${describeHistory(dataset) ?? ''}
Rows:            ${formatCount(rows)}
Left out:        ${losses.length > 0 ? indented(losses) : 'nothing'}
Raw files:       ${formatCount(rawFiles.length)}${indented(rawFiles)}`.replace(/\.? +$/gm, ''),
  );
  warn(warnings);
}
