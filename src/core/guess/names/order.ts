// The order of conditions. The first is what the others are compared with, and times and doses ascend.

import { largest, unique } from '../../../common/collections.ts';
import { sizeOfUnit } from '../numbers.ts';

/** Surer controls come later. Beside `IgG`, `WT` is a bait; beside `KO`, it is the control. */
const CONTROLS = [
  /^(e?gfp|yfp|luc|lacz|input|sed|rest(ing)?|0|no|non|not|minus|without)$/,
  /^(wt|wild(type)?|parental|normal|healthy|hc|benign|adjacent|naive|normoxia|pre|before|basal|baseline|neg|negative)$/,
  /^((si|sh|sg|neg)?(controls?|ctrl?|ctl|cntrl?|cont?)|(si|sh|sg)(nc|nt|scr|neg|gfp|luc)|nc|ntc?|scr(ambled?)?|un(treated|tr|stim(ulated)?|infected|induced|tagged|transfected)|ut|veh(icle)?|mock|dmso|pbs|saline|etoh|sham|placebo|none|igg|beads?|ev|empty|vector)$/,
];
const STEPS = ['early low lo young mild', 'mid med medium moderate', 'late high hi old aged severe'];

const wordsIn = (name: string): string[] =>
  name
    .split(/[^\p{L}\p{N}.]+|(?<=[a-z]{2})(?=[A-Z][a-z])/u)
    .map((word) => word.toLowerCase().replace(/(?<=[a-z]{2})\d$/, ''));

/** 0 for a name that is like no control's. */
function controlRank(name: string): number {
  // `-Dox` or `Dox-`, beside the same with a plus.
  if (/^[-−]|[-−]$/.test(name)) return 2;
  return largest(wordsIn(name).map((word) => CONTROLS.findIndex((pattern) => pattern.test(word)) + 1));
}

export const hasControlWord = (name: string): boolean => controlRank(name) > 0;

/** Whether the whole name is a word for a control. */
export const isControlName = (name: string): boolean =>
  CONTROLS.slice(1).some((pattern) => pattern.test(name.toLowerCase().replace(/[ _-]/g, '')));

interface Level {
  readonly control: number;
  /** What stands before its number. Levels with one prefix form a series. */
  readonly prefix: string;
  readonly number: number;
  readonly unit: string;
}

function parseLevel(text: string): Level {
  const [, prefix = text, number = '0', unit = ''] =
    /^(.*?)(\d+(?:[.,p]\d+)?)[ _-]?(\p{L}*)$/u.exec(text) ?? [];
  const step = STEPS.findIndex((words) => words.split(' ').includes(text.toLowerCase()));
  // A part that some names lack, such as a drug, marks those as the control.
  const control = text === '' ? 0.5 : controlRank(text);
  return step < 0
    ? { control, prefix, number: Number(number.replace(/[,p]/, '.')), unit }
    : { control, prefix: '', number: step, unit };
}

/** A factor's levels: controls first, series ascending, and the rest as they come. */
function sortedLevels(texts: readonly string[]): string[] {
  const levels = new Map(texts.map((text) => [text, parseLevel(text)]));
  const prefixes = unique([...levels.values()].map(({ prefix }) => prefix));
  // In `6C, 6D, 6E` the D is no unit.
  const hasUnits = [...levels.values()].every(({ unit }) => unit === '' || sizeOfUnit(unit));
  const amountOf = ({ number, unit }: Level): number => number * ((hasUnits && sizeOfUnit(unit)) || 1);
  return [...levels]
    .sort(
      ([, a], [, b]) =>
        b.control - a.control ||
        prefixes.indexOf(a.prefix) - prefixes.indexOf(b.prefix) ||
        amountOf(a) - amountOf(b),
    )
    .map(([text]) => text);
}

/** Sorts conditions, each given with its level of every factor. */
export function controlFirst<Condition extends { readonly levels: readonly string[] }>(
  conditions: readonly Condition[],
): Condition[] {
  const factors = conditions[0].levels.map((_, at) =>
    sortedLevels(conditions.map(({ levels }) => levels[at])),
  );
  const sorted = conditions.toSorted(
    (a, b) =>
      factors.map((order, at) => order.indexOf(a.levels[at]) - order.indexOf(b.levels[at])).find(Boolean) ??
      0,
  );
  // Of `E15, P0, P3`, the zero only starts a series of its own.
  const startsSeries = (levels: readonly string[], at: number): boolean =>
    levels[at] === '0' &&
    sorted.some((other) =>
      other.levels.every((level, factor) => (level === levels[factor]) !== (factor === at)),
    );
  const ranks = sorted.map(({ levels }) =>
    largest(levels.map((level, at) => (startsSeries(levels, at) ? 0 : controlRank(level)))),
  );
  const best = ranks.indexOf(largest(ranks));
  return [sorted[best], ...sorted.toSpliced(best, 1)];
}
