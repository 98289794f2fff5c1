// Asks what could not be told from a file for certain. Nothing is analysed until the user has answered.

import { type TemplateResult, html } from 'lit';
import { unique } from '../../common/collections.ts';
import type { ReadingQuestion } from '../../core/model/reading.ts';
import { workspace } from '../../state/app.ts';
import { answerQuestion } from '../../state/reading-questions.ts';
import { button } from '../shared/parts.ts';

export function questionCard(question: ReadingQuestion): TemplateResult {
  const advised = question.answers.find(({ isAdvised }) => isAdvised) ?? question.answers[0];
  const answers = unique([advised, ...question.answers]).map((answer) =>
    button(answer.text, () => answerQuestion(workspace, question, answer), {
      kind: answer === advised ? 'primary' : '',
    }),
  );
  const isOfProteome = workspace.proteomeFiles.some(({ summary }) => summary.questions?.includes(question));
  return html`<section class="card question" aria-label="Question">
    <h2>${isOfProteome ? 'In the total proteome: ' : ''}${question.question}</h2>
    <p>${question.evidence}</p>
    <div class="actions">${answers}</div>
  </section>`;
}
