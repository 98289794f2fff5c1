// Before stored projects had version 3 and project files version 2, a project had one dataset, no list of samples, and
// its minimum fold change beside its settings.

import type { Plan } from '../design/layout.ts';
import type { ExperimentType, FileSummary } from '../model/measurements.ts';

export interface WithoutDatasets<File> {
  readonly files: readonly File[];
  readonly chosenType: ExperimentType | null;
  readonly foldThreshold: number;
  readonly plan: Plan;
}

/** The first release read a table's normalised quantity, and did not note that there was a choice. */
function withQuantityOffer(summary: FileSummary): FileSummary {
  const hadChoice = summary.quantity.name === '' && !['evidence', 'psms'].includes(summary.kind);
  return hadChoice ? { ...summary, offers: [...summary.offers, 'quantity'] } : summary;
}

export function withDatasets<Project extends WithoutDatasets<{ readonly summary: FileSummary }>>({
  files,
  chosenType,
  foldThreshold,
  plan,
  ...rest
}: Project) {
  const noted: readonly Project['files'][number][] = files.map((file) => ({
    ...file,
    summary: withQuantityOffer(file.summary),
  }));
  return {
    ...rest,
    datasets: [{ files: noted, chosenType }],
    plan: {
      layout: { ...plan.layout, samples: [] },
      settings: { ...plan.settings, minLog2fc: foldThreshold },
    },
  };
}
