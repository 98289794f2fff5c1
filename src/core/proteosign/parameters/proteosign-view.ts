// A layout in the terms that ProteoSign has, and what is lost on the way.

import { groupsOf, sameValue } from '../../../common/collections.ts';
import { checkLayout } from '../../design/checks.ts';
import { sideName } from '../../design/edits/conditions.ts';
import { rowsForMode } from '../../design/edits/modes.ts';
import { layoutFromAssignments, mergesOf } from '../../design/from-assignments.ts';
import { type Experiment, type Layout, namesWithRoles, withRole } from '../../design/layout.ts';
import { conditionsOf, resolveDesign, swapConditions } from '../../design/resolve.ts';
import { allCells } from '../../model/samples.ts';

interface ProteoSignView {
  /** In `table` or `multiplexed` mode. */
  readonly layout: Layout;
  /** False if ProteoSign would put samples into the wrong conditions. */
  readonly isDescribable: boolean;
  /** True if ProteoSign takes as technical replicates what are biological ones. */
  readonly losesReplicates: boolean;
}

function viewOfMixtures(layout: Layout, experiment: Experiment): ProteoSignView {
  const design = resolveDesign(layout, experiment);
  const plain: Layout = {
    ...withRole(layout, namesWithRoles(layout), undefined),
    mode: 'table',
    rows: rowsForMode(layout.rows, 'table'),
    mixtures: [],
    merges: [],
    swaps: [],
  };
  if (checkLayout(layout, experiment, design).blockers.length > 0)
    return { layout: plain, isDescribable: false, losesReplicates: false };
  const simplest = {
    // ProteoSign knows neither subjects nor mixtures.
    ...layoutFromAssignments(
      allCells(design).map((cell) => ({ ...cell, subject: undefined, mixture: undefined })),
      experiment,
    ),
    order: design.conditions,
    paired: layout.paired,
  };
  if (simplest.mode !== 'mixtures') return viewOfTable(simplest, experiment);
  const [first, ...others] = groupsOf(allCells(design), ({ rawFile }) => rawFile).map((cells) =>
    cells.map(({ label, condition, role }) => ({ label, condition, role })),
  );
  const isDescribable =
    first.length === experiment.labels.length && others.every((cells) => sameValue(cells, first));
  const marked = first.reduce((sofar, { label, role }) => withRole(sofar, [label], role), plain);
  return {
    layout: isDescribable ? { ...marked, merges: mergesOf(first, experiment.labels) } : plain,
    isDescribable,
    losesReplicates: isDescribable,
  };
}

function viewOfTable(layout: Layout, experiment: Experiment): ProteoSignView {
  const conditions = conditionsOf(layout, experiment);
  const swaps = layout.swaps.filter((swap) => swapConditions(swap, conditions));
  const isWhole = (side: readonly string[]): boolean =>
    conditions.some(({ name }) => name === sideName(side, conditions));
  return {
    layout: { ...layout, swaps },
    isDescribable: swaps.every(({ first, second }) => isWhole(first) && isWhole(second)),
    losesReplicates: conditions.some(
      ({ members, replicates }) => members.length > 1 && replicates === 'biological',
    ),
  };
}

export function proteoSignView(layout: Layout, experiment: Experiment): ProteoSignView {
  return layout.mode === 'mixtures' ? viewOfMixtures(layout, experiment) : viewOfTable(layout, experiment);
}
