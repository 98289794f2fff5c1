// The user's answers to what was unsure about a file.

import {
  type ReadingQuestion,
  type TableLayout,
  withFileChoices,
  withoutFileChoices,
} from '../core/model/reading.ts';
import { filesOf } from '../storage/project.ts';
import { readingChange, readingOf, roleOfFile } from './dataset-roles.ts';
import type { ReadQueue } from './read-queue.ts';
import type { Workspace } from './workspace.ts';

/**
 * The answer becomes a setting, and the file is read again with it. After a reload the original file is gone; its
 * stored values are those of the first answer, so confirming that one only takes the question away.
 */
export function answerQuestion(
  workspace: Workspace,
  question: ReadingQuestion,
  answer: ReadingQuestion['answers'][number],
): void {
  const { project } = workspace;
  const file = filesOf(project).find(({ summary }) => summary.questions?.includes(question));
  if (!file) return;
  if (workspace.sources.has(file.id) || answer !== question.answers[0]) {
    const role = roleOfFile(project, file.id);
    const reading = withFileChoices(readingOf(project.plan.settings, role), answer.choices);
    return workspace.editSettings('the answer', readingChange(role, reading));
  }
  const questions = file.summary.questions?.filter((other) => other !== question);
  workspace.replaceFile(file.id, { ...file, summary: { ...file.summary, questions } });
}

/** Reads the file from another sheet or header row, or another way round. Its columns and scale are then guessed anew. */
export async function readWithLayout(
  workspace: Workspace,
  readQueue: ReadQueue,
  table: TableLayout,
): Promise<void> {
  const { reading: before } = workspace.project.plan.settings;
  workspace.editSettings('choose where the table is', {
    reading: withFileChoices(withoutFileChoices(before), { table }),
  });
  if (workspace.files.length > 0 || !readQueue.refused) return;
  await readQueue.add([readQueue.refused]);
  // If the file is turned away again, the choice must not apply to the next one.
  if (workspace.files.length === 0) workspace.editSettings('choose where the table is', { reading: before });
}
