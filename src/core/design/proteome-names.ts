// Finds, for each column or channel of a total proteome, the sample of the sites that has the same name.

import { compoundKey, groupBy, unique } from '../../common/collections.ts';
import { type SampleCell, isBiological, sampleHeading } from '../model/samples.ts';
import type { Experiment } from './layout.ts';
import { labelMatcher, rawFileStem } from './matching.ts';

/** A cell of the proteome, with the cell of the sites that holds the same sample. */
export interface NameMatch {
  readonly rawFile: string;
  readonly label: string;
  readonly partner: SampleCell;
}

type RawFile = Experiment['rawFiles'][number];
type Naming = (names: readonly string[]) => string[];

const wordsOf = (name: string): string[] =>
  rawFileStem(name)
    .toLowerCase()
    .split(/[^\p{L}\p{N}+]+/u)
    .filter(Boolean);

const wholeNames: Naming = (names) => names.map((name) => wordsOf(name).join(' '));

/** `KO 1` of `Phospho_KO_1`: without the words that every name has. Bare numbers may be those of runs, and name nothing. */
const distinctParts: Naming = (names) => {
  const words = names.map(wordsOf);
  const common = words[0].filter((word) => words.every((others) => others.includes(word)));
  const parts = words.map((all) => all.filter((word) => !common.includes(word)).join(' '));
  return parts.some((part) => /\p{L}/u.test(part)) || unique(parts).length === 1 ? parts : wholeNames(names);
};

const RAW_FILE_NAMES: readonly ((file: RawFile) => string)[] = [
  ({ name }) => name,
  ({ name, experiment }) => experiment || name,
];

/** Each way in which the sites' cells are named: by raw file, by experiment, and by sample. */
function siteNames(
  cells: readonly SampleCell[],
  { rawFiles }: Experiment,
): { names: string[]; isOfSample: boolean }[] {
  const files = new Map(rawFiles.map((file) => [file.name, file]));
  const ofFiles = RAW_FILE_NAMES.map((nameOf) =>
    cells.map(({ rawFile }) => nameOf(files.get(rawFile) ?? { name: rawFile, experiment: '', fraction: '' })),
  );
  return [
    ...ofFiles.map((names) => ({ names, isOfSample: false })),
    ...[cells.map(({ name }) => name), cells.map(sampleHeading)].map((names) => ({
      names,
      isOfSample: true,
    })),
  ];
}

/** Cells under one name must be one sample, though they may be its fractions or repeat injections. */
const isOneSample = (cells: readonly SampleCell[]): boolean =>
  cells.every((cell) =>
    isBiological(cell) ? cell.sampleId === cells[0].sampleId : cell.condition === cells[0].condition,
  );

/**
 * The way of naming that matches most cells. `isExact` is false if it had to pass over words such as “phospho” and
 * “total”, which the user should then see.
 */
export function matchByName(
  cells: readonly SampleCell[],
  sites: Experiment,
  proteome: Experiment,
): { matches: NameMatch[]; isExact: boolean } {
  const siteLabel = labelMatcher(sites.labels);
  const labels = proteome.labels.length > 0 ? proteome.labels : [''];
  const attempts = [wholeNames, distinctParts].flatMap((naming) =>
    siteNames(cells, sites).flatMap(({ names, isOfSample }) =>
      RAW_FILE_NAMES.map((nameOf) => {
        const siteKeys = naming(names);
        const known = groupBy(cells.keys(), (at) =>
          compoundKey(siteKeys[at], isOfSample ? '' : cells[at].label),
        );
        const keys = naming(proteome.rawFiles.map(nameOf));
        const matches = proteome.rawFiles.flatMap(({ name: rawFile }, file) =>
          labels.flatMap((label) => {
            const found = known
              .get(compoundKey(keys[file], label && (siteLabel(label) ?? label)))
              ?.map((at) => cells[at]);
            return found && isOneSample(found) ? { rawFile, label, partner: found[0] } : [];
          }),
        );
        return { matches, isExact: naming === wholeNames };
      }),
    ),
  );
  return attempts.reduce((best, attempt) => (attempt.matches.length > best.matches.length ? attempt : best));
}
