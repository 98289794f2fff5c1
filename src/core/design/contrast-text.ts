// Reads a contrast as it is typed: `NAME=(RV-RA)-(LV-LA)`.

import { sumOf } from '../../common/collections.ts';
import { fail } from '../../common/problems.ts';
import { listed, quoted, tidy } from '../../common/text.ts';
import { type QuestionChoice, type Weights, combineWeights } from '../model/questions.ts';

/** A number, or a weighted sum of conditions. */
type Value = number | Weights;

const NUMBER = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i;
const MAX_DEPTH = 50;

const scaled = (value: Value, factor: number): Value =>
  typeof value === 'number' ? value * factor : value.map(([name, weight]) => [name, weight * factor]);

class Parser {
  private rest: string;
  private readonly longestFirst: readonly string[];

  constructor(
    private readonly text: string,
    private readonly conditions: readonly string[],
  ) {
    this.rest = text;
    this.longestFirst = conditions.toSorted((a, b) => b.length - a.length);
  }

  whole(): Weights {
    const value = this.sum(0);
    if (this.rest !== '') this.refuse(`cannot be read from ${quoted(this.rest)} on`);
    return typeof value === 'number' ? this.refuse('names no condition') : combineWeights(value);
  }

  private refuse(why: string): never {
    fail({
      message: `The contrast ${quoted(this.text)} ${why}.`,
      remedy: `Write it like (B+C)/2-A, with a name in quotes if it could be misread. The conditions are ${listed(this.conditions.map(quoted), 20)}.`,
    });
  }

  private skip(length: number): void {
    this.rest = this.rest.slice(length).trimStart();
  }

  private take(pattern: RegExp): string | undefined {
    const found = pattern.exec(this.rest)?.[0];
    this.skip(found?.length ?? 0);
    return found;
  }

  private sum(depth: number): Value {
    if (depth > MAX_DEPTH) this.refuse('has too many brackets');
    const signed = (sign = '+'): Value => scaled(this.product(depth), sign === '+' ? 1 : -1);
    let total = signed(this.condition() === undefined ? this.take(/^[-+−–]/) : undefined);
    for (let sign; (sign = this.take(/^[-+−–]/));) {
      const term = signed(sign);
      if (typeof total === 'number' && typeof term === 'number') total += term;
      else if (typeof total !== 'number' && typeof term !== 'number') total = [...total, ...term];
      else this.refuse('adds a plain number to a condition');
    }
    return total;
  }

  private product(depth: number): Value {
    let value = this.factor(depth, /^[\d.]+\s*[*×]/.test(this.rest));
    for (let operator; (operator = this.take(/^[*×/]/));) {
      const next = this.factor(depth, operator === '/' || typeof value !== 'number');
      if (typeof next === 'number' && operator !== '/') value = scaled(value, next);
      else if (typeof next === 'number')
        value = next ? scaled(value, 1 / next) : this.refuse('divides by zero');
      else if (typeof value === 'number' && operator !== '/') value = scaled(next, value);
      else this.refuse('multiplies or divides by a condition, but on the log scale a ratio is a difference');
    }
    return value;
  }

  /** The longest name that the text goes on with. Names may hold signs and spaces, as `KO-1` does. */
  private condition(): string | undefined {
    return this.longestFirst.find(
      (name) => this.rest.startsWith(name) && /^\s*([-+−–*×/)]|$)/.test(this.rest.slice(name.length)),
    );
  }

  /** A condition may be named `2`. `prefersNumber` is set where the position in the formula calls for a number. */
  private factor(depth: number, prefersNumber: boolean): Value {
    const name = this.condition();
    if (name !== undefined && !(prefersNumber && NUMBER.exec(name)?.[0] === name)) {
      this.skip(name.length);
      return [[name, 1]];
    }
    if (this.take(/^\(/)) {
      const inner = this.sum(depth + 1);
      return this.take(/^\)/) ? inner : this.refuse('lacks a closing bracket');
    }
    const inQuotes = this.take(/^("[^"]*"|'[^']*'|`[^`]*`|“[^”]*”)/)?.slice(1, -1);
    if (inQuotes !== undefined && this.conditions.includes(inQuotes)) return [[inQuotes, 1]];
    const word = inQuotes ?? this.take(/^[^-+−–*×/()]+/)?.trim() ?? this.refuse('is incomplete');
    return inQuotes === undefined && NUMBER.exec(word)?.[0] === word
      ? Number(word)
      : this.refuse(`names ${quoted(word)}, which is no condition`);
  }
}

/** Without `NAME=`, the formula is its own name. */
export function parseContrast(typed: string, conditions: readonly string[]): QuestionChoice {
  const text = tidy(typed);
  const [, name = '', formula = text] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  const weights = new Parser(formula.trim(), conditions).whole();
  if (weights.length === 0 || !(Math.abs(sumOf(weights.map(([, weight]) => weight))) < 1e-9)) {
    fail({
      message: `The contrast ${quoted(formula)} ${weights.length === 0 ? 'cancels out' : 'is not a difference: its weights do not add up to zero'}.`,
      remedy: 'To compare a group of conditions, take its mean, as in (B+C)/2-A.',
    });
  }
  return { kind: 'contrast', name: name.trim() || formula.trim(), weights };
}
