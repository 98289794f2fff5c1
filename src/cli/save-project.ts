// A run as a project file, which the app opens at its results.

import type { Plan } from '../core/design/layout.ts';
import { resolveDesign } from '../core/design/resolve.ts';
import type { Dataset } from '../core/input/dataset.ts';
import type { PackedFile } from '../core/input/pack.ts';
import { PLAIN_DISPLAY } from '../core/output/project/display.ts';
import type { ProjectContent } from '../core/output/project/project-file.ts';
import type { Annotation } from './annotation.ts';

interface Run {
  readonly plan: Plan;
  readonly dataset: Dataset;
  readonly files: readonly PackedFile[];
  readonly proteomeFiles: readonly PackedFile[];
  readonly annotation: Annotation;
  /** The project that the run started from, whose name and figure settings stay. */
  readonly saved?: ProjectContent;
}

export async function projectFile({
  plan,
  dataset,
  files,
  proteomeFiles,
  annotation,
  saved,
}: Run): Promise<Blob> {
  const { writeProjectFile } = await import('../core/output/project/project-file.ts');
  const { nameFiles, libraries, library } = annotation;
  const geneSets = libraries.find(({ name }) => name === library);
  const project = {
    name: saved?.name ?? '',
    datasets: [
      { files, chosenType: dataset.experimentType },
      ...(proteomeFiles.length > 0 ? [{ files: proteomeFiles, chosenType: null }] : []),
    ],
    plan: { ...plan, layout: { ...plan.layout, samples: resolveDesign(plan.layout, dataset).samples } },
    wasAnalysed: true,
    nameFiles,
    library,
    display: saved?.display ?? PLAIN_DISPLAY,
    corrections: saved?.corrections ?? [],
  };
  return writeProjectFile({ project, geneSets });
}
