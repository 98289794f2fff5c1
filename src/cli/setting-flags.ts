// The flags that change a setting, and their help, made from the settings' declarations. A switch inverts its default.

import { tidy } from '../common/text.ts';
import { parseChoice, parseSetting } from '../core/design/setting-values.ts';
import {
  ALL_SETTINGS,
  PRESET_NAMES,
  type Settings,
  presetSettings,
  settingsFrom,
} from '../core/model/settings.ts';

const FLAGGED = ALL_SETTINGS.flatMap(([, { flag, ...declared }]) => (flag ? { flag, ...declared } : []));

export const SETTING_OPTIONS: Record<string, { type: 'string' | 'boolean' }> = Object.fromEntries(
  FLAGGED.map(({ flag, default: initial }) => [
    flag[0],
    { type: typeof initial === 'boolean' ? 'boolean' : 'string' },
  ]),
);

export const SETTING_HELP = FLAGGED.map(({ flag: [name, help], default: initial, options }) => {
  const isNumber = typeof initial === 'number';
  const operand = typeof initial === 'boolean' ? '' : isNumber ? 'N' : options ? 'NAME' : 'TEXT';
  const values = options ? `:\n${' '.repeat(26)}${options.map(({ value }) => value).join(', ')}` : '';
  return `  ${`--${name} ${operand}`.padEnd(24)}${help}${isNumber ? ` (${initial})` : values}`;
}).join('\n');

/** The preset first, so that the other flags change it. */
export function flaggedSettings(flags: Readonly<Record<string, unknown>>): Partial<Settings> {
  const changes = settingsFrom(({ flag, default: initial }, key) => {
    const given = flag && flags[flag[0]];
    return typeof given === 'string' ? parseSetting(key, given, `--${flag?.[0]}`) : given && !initial;
  });
  return {
    ...(typeof flags.preset === 'string' &&
      presetSettings(parseChoice(flags.preset, '--preset', PRESET_NAMES))),
    ...changes,
    ...(changes.filterLabel !== undefined && { filterOn: true, filterLabel: tidy(changes.filterLabel) }),
  };
}
