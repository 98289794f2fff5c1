// Asks what could not be told from a file for certain. Nothing is analysed until the user has answered.

import { type TemplateResult, html, nothing } from 'lit';
import { unique } from '../../common/collections.ts';
import type { ReadingQuestion } from '../../core/model/reading.ts';
import { workspace } from '../../state/app.ts';
import { answerQuestion } from '../../state/reading-questions.ts';
import { button } from '../shared/parts.ts';

/** By the question's flag: where in the page to give an answer that is not offered. */
const OTHER_ANSWER: Partial<Record<string, string>> = {
  '--sample-column':
    'If not, tick the samples yourself under “Which column is which?” below. If the table has none, remove the file.',
  '--sample-names-column':
    'If not, choose the columns with the button for the header, beside the file above.',
};

export function questionCard(question: ReadingQuestion): TemplateResult {
  const advised = question.answers.find(({ isAdvised }) => isAdvised) ?? question.answers[0];
  // A single answer is a guess to confirm. It is in doubt, so its button does not invite the click.
  const isSingle = question.answers.length === 1;
  const answers = unique([advised, ...question.answers]).map((answer) =>
    button(
      isSingle ? `Yes: ${answer.text}` : answer.text,
      () => answerQuestion(workspace, question, answer),
      {
        kind: answer === advised && !isSingle ? 'primary' : '',
      },
    ),
  );
  const isOfProteome = workspace.proteomeFiles.some(({ summary }) => summary.questions?.includes(question));
  const otherAnswer =
    (isOfProteome ? undefined : OTHER_ANSWER[question.flag]) ??
    'If not, remove the file, and add one that has only the columns that you want.';
  return html`<section class="card question" aria-label="Question">
    <h2>${isOfProteome ? 'In the total proteome: ' : ''}${question.question}</h2>
    <p>${question.evidence}${isSingle ? ' Is this guess right?' : ''}</p>
    <div class="actions">${answers}</div>
    ${isSingle ? html`<p>${otherAnswer}</p>` : nothing}
  </section>`;
}
