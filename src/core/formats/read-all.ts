import { fail } from '../problems.ts';
import type { ByteSource } from '../table/source.ts';
import type { ScanOptions } from '../table/table.ts';
import { DEFAULT_CHOICES } from './choices.ts';
import { checkAddition, joinFiles } from './dataset.ts';
import type { FileSummary, Measurements } from './measurements.ts';
import { readFile } from './read.ts';

/** Reads one experiment's files in turn, and fails at the first that does not belong with the others. */
export async function readAll(
  sources: readonly ByteSource[],
  choices = DEFAULT_CHOICES,
  options?: ScanOptions,
): Promise<{ summaries: FileSummary[]; measurements: Measurements }> {
  const files: { summary: FileSummary; parts: Measurements[] }[] = [];
  for (const source of sources) {
    const { summary, measurements } = await readFile(source, options, choices);
    const problem = checkAddition(
      summary,
      files.map((file) => file.summary),
    );
    if (problem) fail(problem);
    files.push({ summary, parts: [measurements] });
  }
  return { summaries: files.map(({ summary }) => summary), measurements: joinFiles(files) };
}
