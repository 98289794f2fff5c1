// Edits of single samples, and of their pairing.

import type { Problem } from '../../../common/problems.ts';
import { tidy } from '../../../common/text.ts';
import type { SampleWithCells } from '../attributes.ts';
import { checkLayout } from '../checks.ts';
import { refillLayout } from '../from-assignments.ts';
import { type Experiment, type Layout, rowFields } from '../layout.ts';
import { resolveDesign } from '../resolve.ts';
import { setUsed } from './rows.ts';

/** Marks all of a sample's raw files or channels as unused. Only a layout per mixture can do without single channels. */
export function withoutSample(layout: Layout, experiment: Experiment, id: number): Layout {
  const { assignments } = resolveDesign(layout, experiment);
  const rest = assignments.filter(({ sampleId }) => sampleId !== id);
  if (experiment.experimentType !== 'LF') return refillLayout(layout, rest, experiment, true);
  const names = assignments.filter(({ sampleId }) => sampleId === id).map(({ rawFile }) => rawFile);
  return { ...layout, rows: setUsed(layout.rows, rowFields(experiment), names, false) };
}

/** `names[i]` goes to `samples[i]`. An empty one gives the sample the name that it has in the files. */
export function renameSamples(
  layout: Layout,
  samples: readonly SampleWithCells[],
  names: readonly string[],
): Layout {
  const byId = new Map(
    samples.slice(0, names.length).map(({ cells }, at) => [cells[0].sampleId, tidy(names[at])]),
  );
  return {
    ...layout,
    samples: layout.samples.map((sample) => ({ ...sample, name: byId.get(sample.id) ?? sample.name })),
  };
}

/** If the tables no longer show the replicate numbers that stand for the subjects, pairing writes the subjects in. */
export function setPaired(given: Layout, experiment: Experiment, paired: boolean): Layout {
  const layout = { ...given, paired };
  if (!paired || !layout.samples.some(({ renumbered }) => renumbered)) return layout;
  const design = resolveDesign(layout, experiment);
  if (checkLayout(layout, experiment, design).blockers.length > 0) return layout;
  return refillLayout(layout, design.assignments, experiment, layout.mode === 'mixtures');
}

/** A sheet replaces the whole design, pairing included. */
export function withSheet(
  before: Layout | undefined,
  loaded: { layout: Layout; warnings: readonly Problem[] },
): typeof loaded {
  const unpaired = {
    message: 'The samples were paired, but this sheet names no subjects that recur, so pairing is now off.',
    remedy: 'To pair equal replicate numbers, switch on paired samples (--paired).',
  };
  return before?.paired && !loaded.layout.paired
    ? { ...loaded, warnings: [...loaded.warnings, unpaired] }
    : loaded;
}
