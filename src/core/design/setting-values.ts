// Settings as people type them: in the page, on the command line and in a parameters file.

import * as v from 'valibot';
import { fail } from '../../common/problems.ts';
import { quoted } from '../../common/text.ts';
import { parseTypedNumber } from '../input/table/numbers.ts';
import { SETTINGS, type Setting, type SettingKey } from '../model/settings.ts';

/** `what` is what the user calls it: a flag, a pair's name or a label. */
export function parseSetting(key: SettingKey, text: string, what: string): unknown {
  const { default: initial, options, schema }: Setting = SETTINGS[key];
  const choices = options?.map(({ value }) => String(value));
  if (choices) return parseChoice(text, what, choices);
  if (typeof initial === 'boolean') return parseFlag(text, what);
  const parsed = v.safeParse(schema, typeof initial === 'number' ? parseTypedNumber(text) : text);
  return parsed.success
    ? parsed.output
    : fail({ message: `${what} is ${quoted(text)}.`, remedy: parsed.issues[0].message });
}

export function parseChoice<Choice extends string>(
  text: string,
  what: string,
  choices: readonly Choice[],
): Choice {
  return (
    choices.find((choice) => choice.toLowerCase() === text.trim().toLowerCase()) ??
    fail({ message: `${what} is ${quoted(text)}.`, remedy: `It must be one of: ${choices.join(', ')}.` })
  );
}

export function parseFlag(text: string, what: string): boolean {
  return ['true', 'T', '1'].includes(parseChoice(text, what, ['true', 'false', 'T', 'F', '1', '0']));
}
