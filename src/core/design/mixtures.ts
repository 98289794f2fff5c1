// Which raw files were measured from one mixture, where nobody has said so, and which mixture a sample counts in.

import { DisjointSets, Numbering, compoundKey, groupBy, groupsOf, unique } from '../../common/collections.ts';
import { codePointOrder, naturalOrder } from '../../common/text.ts';
import {
  type Assignment,
  type SampleCell,
  cellsBySample,
  isBiological,
  sampleKey,
} from '../model/samples.ts';

const samplesIn = (cells: readonly Assignment[]): string[] =>
  unique(cells.filter(isBiological).map(sampleKey)).sort();

/** For each set, the others with which it shares more than half of the smaller one's members. */
export function overlapping(sets: readonly (readonly string[])[]): number[][] {
  const holders = groupBy(
    sets.flatMap((members, set) => members.map((member) => ({ member, set }))),
    ({ member }) => member,
  );
  return sets.map((members, at) => {
    const occurrences = members.flatMap((member) => holders.get(member) ?? []);
    return [...groupBy(occurrences, ({ set }) => set)]
      .filter(([set, shared]) => set !== at && shared.length * 2 > Math.min(members.length, sets[set].length))
      .map(([set]) => set);
  });
}

/**
 * Raw files are one mixture if they share most of their samples. A file with fewer samples joins a larger mixture only
 * if exactly one fits, so that a partial mixture never fuses two others.
 */
export function inferMixtures<Cell extends Assignment>(assignments: readonly Cell[]): Cell[] {
  const files = [...groupBy(assignments, ({ rawFile }) => rawFile)].sort(([a], [b]) => naturalOrder(a, b));
  const distinct = new Numbering<string>();
  const contents: string[][] = [];
  const contentOf = files.map(([, cells]) => {
    const samples = samplesIn(cells);
    const content = distinct.of(compoundKey(...samples));
    contents[content] = samples;
    return content;
  });
  const neighbours = overlapping(contents);
  const sets = new DisjointSets(contents.length);
  const sizeOf = (content: number): number => contents[content].length;
  for (const [size, level] of [...groupBy(contents.keys(), sizeOf)].sort(([a], [b]) => b - a)) {
    for (const content of level)
      for (const other of neighbours[content]) if (sizeOf(other) === size) sets.join(content, other);
    for (const group of groupBy(level, (content) => sets.find(content)).values()) {
      const fuller = group.flatMap((content) => neighbours[content]).filter((other) => sizeOf(other) > size);
      if (unique(fuller.map((other) => sets.find(other))).length === 1) sets.join(group[0], fuller[0]);
    }
  }
  const numbers = new Numbering<number>();
  const names = new Map(files.map(([name], at) => [name, String(numbers.of(sets.find(contentOf[at])) + 1)]));
  return assignments.map((cell) => ({ ...cell, mixture: names.get(cell.rawFile) }));
}

/** Infers the mixtures of labelled data if none is stated. */
export function withMixtures<Cell extends Assignment>(assignments: readonly Cell[]): readonly Cell[] {
  return assignments.some(({ label, mixture }) => label === '' || mixture !== undefined)
    ? assignments
    : inferMixtures(assignments);
}

/** Joins mixtures of exactly the same samples, which are technical replicates. Drops those that hold only references. */
export function joinRepeatedMixtures(assignments: readonly SampleCell[]): SampleCell[] {
  const mixtures = [...groupBy(assignments, ({ mixture }) => mixture)]
    .map(([name, cells]) => ({ name, samples: samplesIn(cells) }))
    .filter(({ samples }) => samples.length > 0)
    .sort((a, b) => naturalOrder(a.name ?? '', b.name ?? ''));
  const names = new Map(
    groupsOf(mixtures, ({ samples }) => compoundKey(...samples)).flatMap((same) =>
      same.map(({ name }) => [name, same[0].name] as const),
    ),
  );
  return assignments
    .filter(({ mixture }) => names.has(mixture))
    .map((cell) => ({ ...cell, mixture: names.get(cell.mixture) }));
}

export const isInSeveralMixtures = (cells: readonly Assignment[]): boolean =>
  cells.some(({ mixture }) => mixture !== cells[0].mixture);

/** One assignment for each biological sample: from the first of its raw files, whose mixture it counts in. */
export function countedSamples(assignments: readonly SampleCell[]): SampleCell[] {
  return cellsBySample(assignments).map((cells) =>
    cells.reduce((first, cell) => (codePointOrder(cell.rawFile, first.rawFile) < 0 ? cell : first)),
  );
}
