// Asks what could not be told from a file for certain. Nothing is analysed until the user has answered.

import { type TemplateResult, html } from 'lit';
import type { ReadingQuestion } from '../../core/model/reading.ts';
import { workspace } from '../../state/app.ts';
import { answerQuestion } from '../../state/reading-questions.ts';
import { button } from '../shared/parts.ts';

export function questionCard(question: ReadingQuestion): TemplateResult {
  const answers = question.answers.map((answer, at) =>
    button(answer.text, () => answerQuestion(workspace, question, answer), {
      kind: at === 0 ? 'primary' : '',
    }),
  );
  return html`<section class="card question" aria-label="Question">
    <h2>${question.question}</h2>
    <p>${question.evidence}</p>
    <div class="actions">${answers}</div>
  </section>`;
}
