// Tells of a workbook's other sheets when the one that was guessed is refused.

import { type Problem, ProblemError } from '../../../common/problems.ts';

/** The remedy of the warning that says which sheet was read, and which were not. */
export const CHOOSE_SHEET = 'To use another, choose it (--sheet).';

/** `warnings` are those of reading the file, which are not shown with a refusal. */
export function withOtherSheets(problem: Problem, warnings: readonly Problem[]): Problem {
  const choice = warnings.find(({ remedy }) => remedy === CHOOSE_SHEET);
  return choice ? { ...problem, remedy: `${problem.remedy} ${choice.message} ${CHOOSE_SHEET}` } : problem;
}

export function rethrowWithOtherSheets(error: unknown, warnings: readonly Problem[]): never {
  if (!(error instanceof ProblemError)) throw error;
  throw new ProblemError(error.problems.map((problem) => withOtherSheets(problem, warnings)));
}
