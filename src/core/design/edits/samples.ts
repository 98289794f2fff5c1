// Edits of single samples, and of their pairing.

import type { Problem } from '../../../common/problems.ts';
import { listed, quoted, tidy } from '../../../common/text.ts';
import { type Assignment, allCells, cellKey } from '../../model/samples.ts';
import type { SampleWithCells } from '../attributes.ts';
import { checkLayout } from '../checks.ts';
import { annotationsOf, refillLayout } from '../from-assignments.ts';
import { recordSamples } from '../identify.ts';
import { type Experiment, type Layout, type Plan, rowFields } from '../layout.ts';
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

/**
 * A sheet or a suggestion replaces the whole design, pairing included. Samples keep their ids, and their names unless it
 * gives others. Conditions are excluded by name, which it may change.
 */
export function replaceDesign(
  before: Plan | undefined,
  loaded: { layout: Layout; warnings: readonly Problem[] },
  experiment: Experiment,
): typeof loaded {
  const [warnings, excluded] = [[...loaded.warnings], before?.settings.excluded ?? []];
  const design = resolveDesign(loaded.layout, experiment);
  const { assignments } = design;
  const isExcluded = ({ condition }: Assignment): boolean => excluded.includes(condition);
  const earlier = before && excluded.length > 0 ? resolveDesign(before.layout, experiment).assignments : [];
  const leftOut = new Set(earlier.filter(isExcluded).map(cellKey));
  if (assignments.some((cell) => !isExcluded(cell) && leftOut.has(cellKey(cell))))
    warnings.push({
      message: `The samples of ${listed(excluded.map(quoted))} were left out, but the new design puts some into other conditions, which are analysed.`,
      remedy: 'To leave those out, deselect them in the Parameters step (--exclude).',
    });
  if (before?.layout.paired && !loaded.layout.paired)
    warnings.push({
      message: 'The samples were paired, but this sheet names no subjects that recur, so pairing is now off.',
      remedy: 'To pair equal replicate numbers, switch on paired samples (--paired).',
    });
  const stated = recordSamples(allCells(design), loaded.layout.samples);
  const samples = recordSamples(allCells(design), before?.layout.samples ?? []).map((sample, at) => ({
    ...sample,
    name: stated.at(at)?.name || sample.name,
  }));
  return { layout: { ...loaded.layout, samples }, warnings };
}

/** A suggestion knows nothing of pairing that the user has ticked, or of attributes that were typed, so those stay. */
export function withSuggestion(
  before: Plan,
  suggested: Layout,
  experiment: Experiment,
): ReturnType<typeof replaceDesign> {
  const byCell = new Map<string, Pick<Assignment, 'rawFile' | 'label' | 'attributes'>>();
  for (const { cells, attributes } of [...suggested.annotations, ...before.layout.annotations])
    for (const [rawFile, label] of cells) {
      const key = cellKey({ rawFile, label });
      byCell.set(key, { rawFile, label, attributes: { ...byCell.get(key)?.attributes, ...attributes } });
    }
  const layout = {
    ...suggested,
    paired: suggested.paired || before.layout.paired,
    annotations: annotationsOf([...byCell.values()]),
  };
  return replaceDesign(before, { layout, warnings: [] }, experiment);
}
