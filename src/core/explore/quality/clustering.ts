// Hierarchical clustering, for the heat maps' dendrograms.

import { range } from '../../../common/collections.ts';

/** A join of two branches: their places along the leaves, their heights, and its own. Heights run from 0 to 1. */
export interface Join {
  readonly places: readonly number[];
  readonly from: readonly number[];
  readonly height: number;
}

export interface Tree {
  readonly order: readonly number[];
  readonly joins: readonly Join[];
}

interface Branch {
  readonly leaves: readonly number[];
  readonly height: number;
  readonly children: readonly Branch[];
}

function distance(a: Float64Array, b: Float64Array): number {
  let squares = 0;
  for (let at = 0; at < a.length; at++) squares += (a[at] - b[at]) ** 2;
  return Math.sqrt(squares);
}

/** It updates one table of distances in place, which is quick enough to run while a figure is drawn. */
function averageLinkage(points: readonly Float64Array[]): Branch {
  // Each row has the distances to the earlier ones.
  const distances = points.map((point, a) => points.slice(0, a).map((other) => distance(point, other)));
  const branches = points.map((_, leaf): Branch => ({ leaves: [leaf], height: 0, children: [] }));
  const open = range(points.length);
  const between = (a: number, b: number): number => distances[Math.max(a, b)][Math.min(a, b)];
  while (open.length > 1) {
    let [kept, joined, height] = [open[0], open[1], Infinity];
    for (let a = 1; a < open.length; a++) {
      const row = distances[open[a]];
      for (let b = 0; b < a; b++)
        if (row[open[b]] < height) [kept, joined, height] = [open[b], open[a], row[open[b]]];
    }
    const children = [branches[kept], branches[joined]];
    const leaves = children.flatMap((child) => child.leaves);
    const share = children[0].leaves.length / leaves.length;
    open.splice(open.indexOf(joined), 1);
    for (const other of open.filter((branch) => branch !== kept))
      distances[Math.max(kept, other)][Math.min(kept, other)] =
        share * between(kept, other) + (1 - share) * between(joined, other);
    branches[kept] = { leaves, height, children };
  }
  return branches[0];
}

/** Average linkage on Euclidean distance. Missing values count as 0, the mean of a z-score. */
export function cluster(vectors: readonly (readonly number[])[]): Tree {
  if (vectors.length < 2) return { order: range(vectors.length), joins: [] };
  const root = averageLinkage(vectors.map((vector) => new Float64Array(vector.map((value) => value || 0))));
  const joins: Join[] = [];
  const heightOf = ({ height }: Branch): number => height / (root.height || 1);
  const place = (branch: Branch): number => {
    if (branch.children.length === 0) return root.leaves.indexOf(branch.leaves[0]);
    const places = branch.children.map(place);
    joins.push({ places, from: branch.children.map(heightOf), height: heightOf(branch) });
    return (places[0] + places[1]) / 2;
  };
  place(root);
  return { order: root.leaves, joins };
}
