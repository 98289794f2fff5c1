import { simulateStudy } from '../../tools/simulator/question-studies.ts';
import { fromFiles } from './studies.ts';

export function analyse(study, { proteins = 400, changed = 40, ...settings } = {}) {
  const { table, sheet } = simulateStudy(study, { seed: 7, proteins, changed });
  return fromFiles(table, sheet, { ...study.settings, ...settings });
}
