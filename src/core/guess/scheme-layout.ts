// The layout that follows from the parts of the names and their meanings.

import { groupBy, groupsOf, unique } from '../../common/collections.ts';
import { annotationsOf, layoutFromAssignments } from '../design/from-assignments.ts';
import { type Experiment, type Layout, blankLayout } from '../design/layout.ts';
import { type Assignment, type Attributes, RUN_ORDER } from '../model/samples.ts';
import { controlFirst } from './names/order.ts';
import type { Part } from './names/parts.ts';
import { runOrderInNames } from './names/roles.ts';
import { partsMeaning, placeRuns } from './names/samples.ts';
import { type Scheme, areRatios, stemsOf } from './scheme.ts';

/** The condition of the runs whose names give none. */
export const UNNAMED = 'Other';
const ROLE_NAMES = { qc: 'QC', blank: 'Blank' };
/** A sheet gives these headings a meaning, so an attribute cannot have them. */
const RESERVED =
  /^(condition|biorep|replicate|techrep|fraction|mixture|subject|role|label|raw_file|__proto__)$/i;

/** Some parts of a run's name, joined as they are in it. */
function textOf(all: readonly Part[], chosen: readonly Part[], run: number): string {
  return chosen
    .filter(({ values }) => values[run] !== '')
    .map((part, at, present) => {
      const isNext = all.indexOf(part) === all.indexOf(present[at - 1]) + 1;
      return (at === 0 ? '' : part.joints[run] || (isNext ? '' : '_')) + part.values[run];
    })
    .join('');
}

/** For each run. Empty where the file states groups, and none for this run. */
function conditionNames(scheme: Scheme): string[] {
  const parts = partsMeaning(scheme, 'condition');
  const texts = scheme.files.map((_, run) => textOf(scheme.parts, parts, run));
  const hasBareNames = parts.length > 0 && texts.includes('') && parts.every(({ heading }) => !heading);
  const named = texts.map((text) =>
    hasBareNames ? [scheme.shared, text].filter(Boolean).join('_') || UNNAMED : text,
  );
  // `WT_2h` and `WT-2h` are one condition.
  const spellings = groupBy(named.keys(), (run) => parts.map(({ values }) => values[run]).join('\n'));
  const firstSpelling = new Map(
    [...spellings.values()].flatMap((runs) => runs.map((run) => [run, named[runs[0]]])),
  );
  return named.map((_, run) => (firstSpelling.get(run) ?? '').replace(/^[\d.]+$/, 'Group $&'));
}

function attributesOf(scheme: Scheme, run: number): Attributes {
  const kept = scheme.parts.filter(
    ({ heading }, at) =>
      heading && ['nothing', 'batch'].includes(scheme.meanings[at]) && !RESERVED.test(heading),
  );
  const batch = textOf(
    scheme.parts,
    partsMeaning(scheme, 'batch').filter(({ heading }) => !heading),
    run,
  );
  const entries = [...kept.map(({ heading = '', values }) => [heading, values[run]]), ['batch', batch]];
  return Object.fromEntries(entries.filter(([, value]) => value !== '')) as Attributes;
}

function qualityCells({ roles }: Scheme): Assignment[] {
  return groupsOf(roles, ([, role]) => role).flatMap((runs) =>
    runs.flatMap(([rawFile, role], at) =>
      role === 'unused'
        ? []
        : { rawFile, label: '', condition: ROLE_NAMES[role], role, biorep: at + 1, techrep: 1, fraction: 1 },
    ),
  );
}

/** The pools' drift can be drawn only along the order of the runs. */
function withRunOrder(
  cells: readonly Assignment[],
  { roles }: Scheme,
  { rawFiles }: Experiment,
): readonly Assignment[] {
  const order = runOrderInNames(stemsOf(rawFiles), (run) => roles.get(rawFiles[run].name) === 'qc');
  if (!order) return cells;
  const places = new Map(rawFiles.map(({ name }, run) => [name, String(order[run])]));
  return cells.map((cell) => ({
    ...cell,
    attributes: { [RUN_ORDER]: places.get(cell.rawFile) ?? '', ...cell.attributes },
  }));
}

/** Where no part is the condition of label-free runs, the rows get their replicate numbers, and the rest is left to the user. */
export function layoutOfScheme(scheme: Scheme, experiment: Experiment): Layout {
  const { labels } = experiment;
  const places = placeRuns(scheme);
  const isOneRatio = !scheme.meanings.includes('condition') && areRatios(experiment);
  const names = isOneRatio ? places.map(() => 'Ratio') : conditionNames(scheme);
  const [conditionParts, subjectParts] = [partsMeaning(scheme, 'condition'), partsMeaning(scheme, 'subject')];
  const subjects = names.map((_, run) => textOf(scheme.parts, subjectParts, run));
  const paired = groupsOf(places.keys(), (run) => subjects[run]).some(
    (runs) =>
      subjects[runs[0]] !== '' && unique(runs.map((run) => `${places[run].biorep} ${names[run]}`)).length > 1,
  );
  const groups = controlFirst(
    groupsOf(names.keys(), (run) => names[run]).map((runs) => ({
      runs,
      levels: conditionParts.map(({ values }) => values[runs[0]]),
    })),
  );
  const samples = groups.flatMap(({ runs }) =>
    runs.flatMap((run) =>
      (labels.length > 0 ? labels : ['']).map((label): Assignment => {
        const { biorep, techrep, fraction } = places[run];
        return {
          ...{ rawFile: scheme.files[run].name, label, biorep, techrep, fraction },
          condition: `${names[run]} ${label}`.trim(),
          ...(paired && subjects[run] && { subject: subjects[run] }),
          ...(labels.length === 0 && { attributes: attributesOf(scheme, run) }),
        };
      }),
    ),
  );
  const isOpen = conditionParts.length === 0 && labels.length === 0 && !isOneRatio;
  const cells = withRunOrder(
    [...samples.filter(({ condition }) => isOpen || condition), ...qualityCells(scheme)],
    scheme,
    experiment,
  );
  if (cells.length === 0) return blankLayout(experiment);
  const layout = layoutFromAssignments(cells, experiment);
  return isOpen
    ? { ...layout, order: [], samples: [], annotations: annotationsOf(cells) }
    : { ...layout, paired };
}
