import { safeFileName } from '../common/text.ts';
import type { Plan } from '../core/design/layout.ts';
import type { Dataset } from '../core/input/dataset.ts';
import { writeParameters } from '../core/proteosign/parameters/parameters.ts';
import { parameterLimits } from '../core/proteosign/script/limits.ts';
import { download } from './download.ts';

/** Returns what ProteoSign itself would misread in the file. */
export function downloadParameters(study: Plan & { readonly dataset: Dataset }): string[] {
  download(`${safeFileName(study.settings.id)}_parameters.txt`, writeParameters(study, study.dataset));
  return parameterLimits(study, study.dataset);
}
