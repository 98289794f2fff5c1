// Says which sample each cell holds, so that a sample keeps its id and its name through every edit.

import { compoundKey, groupBy, groupsOf, largest, unique } from '../../common/collections.ts';
import {
  type Assignment,
  type Place,
  type SampleCell,
  cellKey,
  isReference,
  placeKey,
  sampleHeading,
  sampleKey,
} from '../model/samples.ts';
import type { Experiment, KnownSample } from './layout.ts';

const placeOf = ({ rawFile, label }: Assignment): Place => [rawFile, label];
/** All channels of a reference hold one pool. */
const bySample = (cells: readonly Assignment[]): Assignment[][] =>
  groupsOf(cells, (cell) => (isReference(cell) ? compoundKey(cell.condition) : sampleKey(cell)));

/**
 * Matches each group of cells to a known sample, or gives it a new id. A group takes the first sample that one of its
 * cells held and that no earlier group has taken. If the user joins two samples, the second stays in the list with its
 * cells, so that it gets its id and name back when they are separated.
 */
function matchSamples(
  groups: readonly (readonly Assignment[])[],
  known: readonly KnownSample[],
): { matches: KnownSample[]; samples: KnownSample[] } {
  const holders = new Map(known.flatMap((sample) => sample.cells.map((place) => [placeKey(place), sample])));
  const holderOf = (cell: Assignment): KnownSample | undefined => holders.get(cellKey(cell));
  const taken = new Set<KnownSample | undefined>([undefined]);
  const found = groups.map((cells) => {
    const sample = cells.map(holderOf).find((holder) => !taken.has(holder));
    taken.add(sample);
    return sample;
  });
  const assigned = new Set(groups.flat().map(cellKey));
  const ids = known.map(({ id }) => id);
  let lastId = largest(ids, 0);
  const matches = groups.map((cells, at): KnownSample => {
    const sample = found[at] ?? { id: ++lastId, name: '', cells: [] };
    const unused = sample.cells.filter((place) => !assigned.has(placeKey(place)));
    return {
      ...sample,
      cells: [...cells.filter((cell) => taken.has(holderOf(cell))).map(placeOf), ...unused],
    };
  });
  return { matches, samples: [...matches, ...known.filter((sample) => !taken.has(sample))] };
}

/** What the files call a label-free sample: its column or raw file, or else its experiment in the search. */
function namesInFiles(
  groups: readonly (readonly Assignment[])[],
  rawFiles: Experiment['rawFiles'],
): string[] {
  const experiments = new Map(rawFiles.map(({ name, experiment }) => [name, experiment]));
  return groups.map((cells) => {
    const names = unique(cells.map(({ rawFile }) => (cells.length > 1 ? experiments.get(rawFile) : rawFile)));
    return (cells[0].label === '' && names.length === 1 && names[0]) || '';
  });
}

export function identifySamples(
  cells: readonly Assignment[],
  known: readonly KnownSample[] = [],
  rawFiles: Experiment['rawFiles'] = [],
): { cells: SampleCell[]; samples: KnownSample[] } {
  const groups = bySample(cells);
  const { matches, samples } = matchSamples(groups, known);
  const inFiles = namesInFiles(groups, rawFiles);
  const wanted = groups.map(([cell], at) =>
    isReference(cell) ? cell.condition : matches[at].name || inFiles[at] || sampleHeading(cell),
  );
  const namesakes = groupBy(wanted, String);
  const identities = new Map(
    groups.flatMap((group, at) => {
      const [{ id, renumbered }, [first]] = [matches[at], group];
      const isShared = (namesakes.get(wanted[at])?.length ?? 0) > 1 && !isReference(first);
      const identity = {
        sampleId: id,
        name: isShared ? `${wanted[at]} (${sampleHeading(first)})` : wanted[at],
        // The original number applies only while the table still shows the one that the edit put there.
        ...(renumbered?.[1] === (first.givenNumber ?? first.biorep) && { givenNumber: renumbered[0] }),
      };
      return group.map((cell) => [cell, { ...cell, ...identity }] as const);
    }),
  );
  return { cells: cells.flatMap((cell) => identities.get(cell) ?? []), samples };
}

/** The known samples, with the names and given numbers that these assignments state. */
export function recordSamples(cells: readonly Assignment[], known: readonly KnownSample[]): KnownSample[] {
  const groups = bySample(cells);
  return matchSamples(groups, known).samples.map((sample, at) => {
    if (at >= groups.length) return sample;
    const [first] = groups[at];
    const { biorep, givenNumber = biorep } = first;
    // Only names that the user gave are stored. An identified cell's name may come from the files instead.
    const name = ('sampleId' in first ? sample.name : first.name) ?? '';
    return {
      id: sample.id,
      name,
      cells: sample.cells,
      ...(givenNumber !== biorep && { renumbered: [givenNumber, biorep] }),
    };
  });
}
