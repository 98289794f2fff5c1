import { describeHistory } from '../core/analysis/input-advice.ts';
import { DEFAULT_CHOICES } from '../core/formats/choices.ts';
import { describeDataset, rawFileNames } from '../core/formats/dataset.ts';
import { lossesByReason } from '../core/formats/losses.ts';
import { TYPE_NAMES } from '../core/formats/measurements.ts';
import { PROGRAM_NAMES } from '../core/formats/programs/index.ts';
import { readAll } from '../core/formats/read-all.ts';
import { describeProblem } from '../core/problems.ts';
import { formatCount } from '../core/text.ts';
import { parseArguments, usageError, warn } from './arguments.ts';
import { openDataFiles } from './files.ts';
import { READING_OPTIONS, checkReadingFlags, describeLosses, withReadingFlags } from './reading.ts';

const indented = (lines: readonly string[]): string => lines.map((line) => `\n  ${line}`).join('');

export async function inspect(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, { ...READING_OPTIONS, json: { type: 'boolean' } });
  if (positionals.length === 0) usageError('inspect needs at least one file.');
  const choices = { ...DEFAULT_CHOICES, ...withReadingFlags(DEFAULT_CHOICES, values) };
  const dataset = describeDataset((await readAll(await openDataFiles(positionals), choices)).summaries);
  checkReadingFlags(dataset, values);
  const { program, experimentType, labels, rows, scale, level, warnings } = dataset;
  const rawFiles = rawFileNames(dataset);
  if (values.json) {
    const counts = (of: 'rows' | 'proteins'): object =>
      Object.fromEntries(
        lossesByReason(dataset).flatMap((loss) => (loss[of] > 0 ? [[loss.reason, loss[of]]] : [])),
      );
    const found = {
      program,
      experimentType,
      labels,
      rawFiles,
      rows,
      warnings: warnings.map(describeProblem),
    };
    console.log(
      JSON.stringify(
        { ...found, scale, level, dropped: counts('rows'), droppedProteins: counts('proteins') },
        null,
        2,
      ),
    );
    return;
  }
  const losses = describeLosses(dataset);
  console.log(
    `Program:         ${PROGRAM_NAMES[program]} (${program})
Experiment type: ${TYPE_NAMES[experimentType]} (${experimentType})
Labels:          ${labels.join(', ') || 'none'}
Files:           ${dataset.files.map(({ name }) => name).join(', ')}
Level:           ${level}${dataset.countsPeptides ? '' : ', with no peptide counts'}
Scale:           ${scale}${dataset.isCentred ? ', centred' : ''}. ${describeHistory(dataset) ?? ''}
Rows:            ${formatCount(rows)}
Left out:        ${losses.length > 0 ? indented(losses) : 'nothing'}
Raw files:       ${formatCount(rawFiles.length)}${indented(rawFiles)}`.replace(/\.? +$/gm, ''),
  );
  warn(warnings);
}
