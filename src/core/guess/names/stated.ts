// What a file says of its samples beside their names, as further parts with a meaning each.

import { groupsOf, unique } from '../../../common/collections.ts';
import { listed, quoted } from '../../../common/text.ts';
import { attributeNames, attributeOf } from '../../design/attributes.ts';
import { columnKey } from '../../input/table/header.ts';
import type { RawFileInfo } from '../../model/measurements.ts';
import { countWithoutRepeats } from './condition-words.ts';
import type { Doubt } from './draft.ts';
import { type Part, varies } from './parts.ts';
import { type Meaning, keysOf } from './samples.ts';

/** The heading under which a reader states that a sample is a QC pool or a blank. */
export const ROLE_HEADING = 'role';

/** The first that some heading matches gives the conditions. */
const CONDITION_HEADINGS = [
  /^(sample|experimental|study)?(groups?|conditions?|class|category|label)\d*$/,
  /treatment|genotype|disease|diagnosis|status|phenotype|casecontrol|^case$|tissue|cell(line|type)|strain|sampletype|^type$|^time(point)?$|^visit$|^day$|^dose$/,
];
const OTHER_HEADINGS: readonly (readonly [Meaning, RegExp])[] = [
  ['subject', /^(subject|patient|individual|donor|participant|mouse|animal)(id|name|no|number)?$/],
  ['injection', /^(tech(nical)?rep(licate)?|injection)$/],
  ['replicate', /^(bio(logical)?)?rep(licate)?s?$/],
  ['fraction', /^fraction$/],
];
const OF_EVERY_COHORT = /^(sex|gender|race|ethnicity)$/;
const TECHNICAL =
  /batch|plate|plex|run|date|slide|well|qc|check|warning|panel|site|operator|instrument|header/;

interface StatedParts {
  readonly parts: Part[];
  readonly meanings: Meaning[];
  readonly doubts: Doubt[];
}

/** `rivals` are the other columns that group the samples by words. */
function doubtsOf(runs: number, conditions: readonly Part[], rivals: readonly Part[]): Doubt[] {
  if (conditions.length === 0) return [];
  const count = (...parts: Part[]): number => unique(keysOf(runs, parts)).length;
  const isHeaded = ({ heading = '' }: Part, pattern: RegExp): boolean => pattern.test(columnKey(heading));
  const [asGroup, asFactor] = CONDITION_HEADINGS;
  const areCalledGroups = conditions.some((part) => isHeaded(part, asGroup));
  const dividing = rivals.filter(
    (part) =>
      !conditions.includes(part) &&
      count(...conditions, part) > count(...conditions) &&
      (areCalledGroups ? isHeaded(part, asFactor) : !isHeaded(part, OF_EVERY_COHORT)),
  );
  const headings = (parts: readonly Part[]): string =>
    listed(
      parts.map(({ heading = '' }) => quoted(heading)),
      4,
    );
  return dividing.length === 0
    ? []
    : [{ text: `The conditions may be in ${headings(conditions)}, or also in ${headings(dividing)}.` }];
}

/** Groups such as `WT set 1` and `WT set 2` may be one condition. */
function doubtsOfRepeats(conditions: readonly Part[]): Doubt[] {
  return conditions.flatMap((part) => {
    const groups = unique(part.values.filter(Boolean));
    const text = `${listed(groups.map(quoted), 4)} may be conditions, or also name replicates, runs or batches.`;
    return countWithoutRepeats(part) < unique(groups.map((name) => name.toLowerCase())).length
      ? [{ text }]
      : [];
  });
}

export function statedParts(runs: readonly RawFileInfo[]): StatedParts {
  const holders = runs.map(({ stated }) => ({ attributes: stated }));
  const parts = attributeNames(holders)
    .filter((heading) => heading !== ROLE_HEADING)
    .map((heading) => ({
      heading,
      values: holders.map((run) => attributeOf(run, heading)),
      joints: runs.map(() => ' '),
    }))
    .filter(({ values }) => varies(values));
  const groupings = parts.filter((part) => {
    const { values } = part;
    const given = values.filter(Boolean);
    const sizes = groupsOf(given, String).map(({ length }) => length);
    return (
      countWithoutRepeats(part) > 1 &&
      given.length > values.length / 2 &&
      sizes.filter((size) => size > 1).length >= sizes.length / 2
    );
  });
  const otherMeaning = (heading: string): Meaning | undefined =>
    OTHER_HEADINGS.find(([, pattern]) => pattern.test(columnKey(heading)))?.[0];
  const unnamed = groupings.filter(
    ({ heading, values }) =>
      !TECHNICAL.test(columnKey(heading)) &&
      !otherMeaning(heading) &&
      values.some((text) => /\p{L}/u.test(text)),
  );
  const headed =
    CONDITION_HEADINGS.map((pattern) =>
      groupings.filter(({ heading }) => pattern.test(columnKey(heading))),
    ).find(({ length }) => length > 0) ?? (unnamed.length === 1 ? unnamed : []);
  // If the replicates' numbers recur within a group, the column that tells those samples apart is a second factor.
  const replicates = parts.filter(({ heading }) => otherMeaning(heading));
  const tellApart = (...chosen: Part[]): boolean =>
    unique(keysOf(runs.length, [...chosen, ...replicates])).length === runs.length;
  const second =
    headed.length > 0 && replicates.length > 0 && !tellApart(...headed)
      ? unnamed.find((part) => tellApart(...headed, part))
      : undefined;
  const conditions: Part[] = second ? [...headed, second] : headed;
  return {
    parts,
    meanings: parts.map((part) =>
      conditions.includes(part) ? 'condition' : (otherMeaning(part.heading) ?? 'nothing'),
    ),
    doubts: [...doubtsOf(runs.length, conditions, unnamed), ...doubtsOfRepeats(conditions)],
  };
}
