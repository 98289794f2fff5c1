import { type Sample, isReference, sampleKey } from './design.ts';
import { mixturesFromAssignments } from './from-assignments.ts';
import { type Experiment, type Layout, rowFields } from './layout.ts';
import { resolveDesign } from './resolve.ts';
import { setUsed } from './row-edits.ts';

/** Marks all of a sample's raw files or channels as unused. Only a layout per mixture can do without single channels. */
export function withoutSample(layout: Layout, experiment: Experiment, sample: Sample): Layout {
  const design = resolveDesign(layout, experiment);
  const isOwn = (cell: Sample): boolean => !isReference(cell) && sampleKey(cell) === sampleKey(sample);
  if (experiment.experimentType === 'LF') {
    const names = design.assignments.filter(isOwn).map(({ rawFile }) => rawFile);
    return { ...layout, rows: setUsed(layout.rows, rowFields(experiment), names, false) };
  }
  const rest = design.assignments.filter((cell) => !isOwn(cell));
  return {
    ...mixturesFromAssignments(rest, experiment),
    order: design.conditions,
    paired: layout.paired,
    annotations: layout.annotations,
  };
}
