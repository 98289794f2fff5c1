// The user's answers to what was unsure about a file.

import { type ReadingQuestion, type TableLayout, withFileChoices } from '../core/model/reading.ts';
import { newId } from '../storage/project.ts';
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
  const file = workspace.files.find(({ summary }) => summary.questions?.includes(question));
  if (!file) return;
  if (workspace.sources.has(file.id) || answer !== question.answers[0]) {
    const reading = withFileChoices(workspace.project.plan.settings.reading, answer.choices);
    return workspace.editSettings('the answer', { reading });
  }
  const questions = file.summary.questions?.filter((other) => other !== question);
  // Stored files never change, so the file gets a new id.
  const confirmed = { ...file, id: newId(), summary: { ...file.summary, questions } };
  workspace.updateDataset({ files: workspace.files.map((other) => (other === file ? confirmed : other)) });
}

/** Reads the file from another sheet or header row, or another way round. Its columns and scale are then guessed anew. */
export async function readWithLayout(
  workspace: Workspace,
  readQueue: ReadQueue,
  table: TableLayout,
): Promise<void> {
  const { reading: before } = workspace.project.plan.settings;
  const { razor, requantified, contaminantPrefixes } = before;
  const anew = { scale: null, columns: {}, razor, requantified, contaminantPrefixes };
  workspace.editSettings('choose where the table is', { reading: withFileChoices(anew, { table }) });
  if (workspace.files.length > 0 || !readQueue.refused) return;
  await readQueue.add([readQueue.refused]);
  // If the file is turned away again, the choice must not apply to the next one.
  if (workspace.files.length === 0) workspace.editSettings('choose where the table is', { reading: before });
}
