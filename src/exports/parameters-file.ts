import type { Plan } from '../core/design/settings.ts';
import type { Dataset } from '../core/formats/dataset.ts';
import { parameterLimits } from '../core/handover/script-limits.ts';
import { writeParameters } from '../core/params/parameters.ts';
import { safeFileName } from '../core/text.ts';
import { download } from './download.ts';

/** Returns what ProteoSign itself would misread in the file. */
export function downloadParameters(study: Plan & { readonly dataset: Dataset }): string[] {
  download(`${safeFileName(study.settings.id)}_parameters.txt`, writeParameters(study, study.dataset));
  return parameterLimits(study, study.dataset);
}
