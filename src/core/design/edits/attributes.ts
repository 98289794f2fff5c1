// Edits of the samples' attributes, and making the conditions from them.

import { compoundKey, groupBy, groupsOf, unique } from '../../../common/collections.ts';
import { type Problem, fail } from '../../../common/problems.ts';
import { listed, naturalOrder, plural, quoted, tidy } from '../../../common/text.ts';
import { isControlName } from '../../guess/names/order.ts';
import { asNumbers } from '../../guess/numbers.ts';
import { blankIfEmpty } from '../../input/sheets/entry.ts';
import { ALL_PAIRS, type QuestionChoice, CONDITION } from '../../model/questions.ts';
import { type Attributes, cellKey, isReference, referencesOf } from '../../model/samples.ts';
import { type SampleWithCells, attributeNames, describedSamples, levelsOf, valuesOf } from '../attributes.ts';
import { annotationsOf, refillLayout } from '../from-assignments.ts';
import type { Experiment, Layout, Plan } from '../layout.ts';
import { resolveDesign } from '../resolve.ts';

const RESERVED = /^(condition|biorep|techrep|fraction|mixture|subject|role|label|raw_file|__proto__)$/i;
/** The attribute that records the former conditions, if no other attribute tells them apart. */
const FORMER_CONDITION = 'group';

/** Changes the attributes of every cell that has some, and of these samples' cells. Unused cells keep theirs. */
function editCells(
  layout: Layout,
  samples: readonly SampleWithCells[],
  edit: (attributes: Attributes, sample?: number) => Attributes,
): Layout {
  const byKey = new Map(
    layout.annotations.flatMap(({ cells, attributes }) =>
      cells.map(([rawFile, label]) => [cellKey({ rawFile, label }), { rawFile, label, attributes }]),
    ),
  );
  const sampleOf = new Map<string, number>();
  samples.forEach((sample, at) => {
    for (const { rawFile, label } of sample.cells) {
      const key = cellKey({ rawFile, label });
      sampleOf.set(key, at);
      if (!byKey.has(key)) byKey.set(key, { rawFile, label, attributes: {} });
    }
  });
  const edited = [...byKey].map(([key, cell]) => ({
    ...cell,
    attributes: edit(cell.attributes, sampleOf.get(key)),
  }));
  return { ...layout, annotations: annotationsOf(edited) };
}

/** `block[i][j]` goes to sample i and attribute j. Empty values are stored too, so that a new, empty column is kept. */
export function writeAttributes(
  layout: Layout,
  samples: readonly SampleWithCells[],
  names: readonly string[],
  block: readonly (readonly string[])[],
): Layout {
  if (block.length > samples.length || block.some((values) => values.length > names.length)) {
    fail({
      message: 'The pasted block does not fit the table from this cell on.',
      remedy: 'Copy fewer rows or columns, or add the attributes first.',
    });
  }
  return editCells(layout, samples.slice(0, block.length), (attributes, sample) => ({
    ...attributes,
    ...Object.fromEntries(
      (sample === undefined ? [] : block[sample]).map((text, at) => [names[at], blankIfEmpty(tidy(text))]),
    ),
  }));
}

function checkedName(typed: string, layout: Layout): string {
  const name = tidy(typed);
  if (name === '') fail({ message: 'The attribute has no name.', remedy: 'Type one, such as “batch”.' });
  if (RESERVED.test(name) || attributeNames(layout.annotations).includes(name))
    fail({ message: `${quoted(name)} is already in use.`, remedy: 'Choose another name.' });
  return name;
}

export function addAttribute(layout: Layout, samples: readonly SampleWithCells[], typed: string): Layout {
  const blanks = samples.map(() => ['']);
  return writeAttributes(layout, samples, [checkedName(typed, layout)], blanks);
}

function renamedIn(choice: QuestionChoice, name: string, successor: string | undefined): QuestionChoice[] {
  const names =
    choice.kind === 'trend'
      ? { attribute: choice.attribute }
      : 'factor' in choice
        ? { factor: choice.factor, across: choice.across }
        : {};
  if (choice.kind === 'trend' && choice.by?.includes(name))
    return renamedIn(
      { ...choice, by: choice.by.flatMap((other) => (other === name ? (successor ?? []) : other)) },
      name,
      successor,
    );
  const found = Object.entries(names).filter(([, attribute]) => attribute === name);
  if (found.length === 0) return [choice];
  return successor ? [{ ...choice, ...Object.fromEntries(found.map(([key]) => [key, successor])) }] : [];
}

/** With no new name, removes it. Covariates and questions follow. */
export function replaceAttribute({ layout, settings }: Plan, name: string, typed?: string): Plan {
  const successor = typed === undefined ? undefined : checkedName(typed, layout);
  const follow = (old: string): string[] => (old !== name ? [old] : successor ? [successor] : []);
  const asks = settings.asks.flatMap((choice) => renamedIn(choice, name, successor));
  return {
    layout: editCells(layout, [], (attributes) =>
      Object.fromEntries(
        Object.entries(attributes).flatMap(([old, value]) => follow(old).map((key) => [key, value])),
      ),
    ),
    settings: {
      ...settings,
      asks: asks.length > 0 ? asks : [ALL_PAIRS],
      covariates: settings.covariates.flatMap((covariate) =>
        follow(covariate.attribute).map((attribute) => ({ ...covariate, attribute })),
      ),
    },
  };
}

/** The two factors that names such as `WT_drug` or `LV` spell out, if they have every combination. */
export function factorsInNames(
  conditions: readonly string[],
): { names: string[]; parts: string[][] } | undefined {
  for (const pattern of [
    /^(.+?)[\s_./+-]+(.+)$/u,
    /^(.+)[\s_./+-]+(.+?)$/u,
    /^(\D+)(\d.*)$/u,
    /^(.+)(\p{Lu}\p{Ll}*)$/u,
  ]) {
    const parts = conditions.map((name) => pattern.exec(name)?.slice(1).map(tidy) ?? ['', '']);
    const levels = [0, 1].map((at) => levelsOf(parts.map((pair) => pair[at])));
    const isGrid =
      levels.every(({ length }) => length > 1) &&
      parts.every(([first]) => first !== '') &&
      levels[0].length * levels[1].length === unique(parts.map((pair) => compoundKey(...pair))).length;
    const names = levels.map((values) =>
      values.length > 3 ? `${values[0]}…${values.at(-1)}` : values.join('/'),
    );
    if (isGrid) return { names: names[0] === names[1] ? [names[0], `${names[1]} (2)`] : names, parts };
  }
  return undefined;
}

/** Adds those two factors as attributes. */
export function splitConditionNames(layout: Layout, experiment: Experiment): Layout {
  const design = resolveDesign(layout, experiment);
  const [found, samples] = [factorsInNames(design.conditions), describedSamples(design)];
  if (!found) return layout;
  const block = samples.map(({ condition }) => found.parts[design.conditions.indexOf(condition)]);
  return writeAttributes(layout, samples, found.names, block);
}

/** Sort keys: numbers ascend, and other values keep their order, except that one named like a control comes first. */
function levelRanks(values: readonly string[]): number[] {
  const levels = levelsOf(values);
  const numbers = asNumbers(levels)?.values;
  const rankOf = new Map(
    levels.map((level, at) => [level, numbers?.[at] ?? (isControlName(level) ? at - levels.length : at)]),
  );
  return values.map((value) => rankOf.get(value) ?? 0);
}

/** Each sample's own number if those differ, or else 1, 2, 3… */
function replicateNumbers(samples: readonly SampleWithCells[]): number[] {
  const given = samples.map(({ cells: [{ givenNumber, biorep }] }) => givenNumber ?? biorep);
  return unique(given).length === given.length ? given : given.map((_, at) => at + 1);
}

/**
 * Each combination of these attributes' values becomes a condition. Subjects and mixtures stay as they are, and so do
 * excluded samples: where their new condition would have others too, they keep their former one.
 */
export function conditionsFromAttributes(
  { layout, settings }: Plan,
  experiment: Experiment,
  names: readonly string[],
): { plan: Plan; warnings: Problem[] } {
  const design = resolveDesign(layout, experiment);
  const [all, references] = [describedSamples(design), referencesOf(design)];
  const columns = names.map((name) => valuesOf(all, name));
  const ranks = columns.map(levelRanks);
  const byRank = (a: number, b: number): number =>
    ranks.reduce((order, ofColumn) => order || ofColumn[a] - ofColumn[b], 0) || a - b;
  const isExcluded = (at: number): boolean => settings.excluded.includes(all[at].condition);
  const hasValues = (at: number): boolean => columns.every((values) => values[at] !== '');
  const described = [...all.keys()].filter(hasValues).sort(byRank);
  const nameOf = (at: number): string => columns.map((values) => values[at]).join('_');
  const made = unique(described.map(nameOf));
  const combinations = unique(described.map((at) => compoundKey(...columns.map((values) => values[at]))));
  const reserved = [...references, ...(design.qualityCells ?? []).map(({ condition }) => condition)];
  const hasClash = combinations.length > made.length || made.some((name) => reserved.includes(name));
  if (made.length < 2 || hasClash) {
    fail({
      message: `${listed(names.map(quoted))} cannot make the conditions: ${made.length < 2 ? 'the samples do not differ in it' : 'two would have the same name'}.`,
      remedy: 'Correct the values, or choose another attribute.',
    });
  }
  const analysed = new Set(described.filter((at) => !isExcluded(at)).map(nameOf));
  const keepsCondition = (at: number): boolean =>
    isExcluded(at) && (!hasValues(at) || analysed.has(nameOf(at)));
  const moved = described.filter((at) => !keepsCondition(at));
  const groups = [
    ...groupBy(moved, nameOf),
    ...groupBy([...all.keys()].filter(keepsCondition), (at) => {
      let name = all[at].condition;
      while (made.includes(name)) name += ' (left out)';
      return name;
    }),
  ];
  const cells = groups.flatMap(([condition, members]) => {
    const numbers = replicateNumbers(members.map((at) => all[at]));
    return members.flatMap((at, place) =>
      all[at].cells.map((cell) => ({
        ...cell,
        condition,
        biorep: numbers[place],
        givenNumber: cell.givenNumber ?? cell.biorep,
      })),
    );
  });
  const order = groups.map(([name]) => name);
  const refilled = refillLayout(layout, [...cells, ...design.assignments.filter(isReference)], experiment);

  const isRecoverable = groupsOf(all, ({ attributes }) => JSON.stringify(attributes)).every((alike) =>
    alike.every(({ condition }) => condition === alike[0].condition),
  );
  const keepsFormer = !isRecoverable || (names.includes(CONDITION) && names.length > 1);
  const taken = attributeNames(all);
  const former = taken.includes(FORMER_CONDITION)
    ? `${FORMER_CONDITION} ${taken.length + 1}`
    : FORMER_CONDITION;
  const formerNames = all.map(({ condition }) => [condition]);
  const lost = all.filter((_, at) => !hasValues(at) && !isExcluded(at)).map(({ name }) => quoted(name));
  const asks = settings.asks.filter(({ kind }) => kind !== 'control' && kind !== 'contrast');
  return {
    plan: {
      layout: { ...(keepsFormer ? writeAttributes(refilled, all, [former], formerNames) : refilled), order },
      settings: {
        ...settings,
        excluded: [
          ...order.filter((name) => !analysed.has(name)),
          ...references.filter((name) => settings.excluded.includes(name)),
        ],
        asks: asks.length > 0 ? asks : [ALL_PAIRS],
        covariates: settings.covariates.filter(({ attribute }) => !names.includes(attribute)),
      },
    },
    warnings: lost.slice(0, 1).map(() => ({
      message: `${plural(lost.length, 'sample')} (${listed(lost.sort(naturalOrder))}) ${lost.length > 1 ? 'have' : 'has'} no ${names.join(' or no ')}, and ${lost.length > 1 ? 'are' : 'is'} now unused.`,
      remedy: 'To keep them, fill in the value first.',
    })),
  };
}
