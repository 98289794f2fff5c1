// The flags that change a setting.

import { PRESETS, PRESET_NAMES } from '../core/design/presets.ts';
import {
  COUNTINGS,
  FILTER_LEVELS,
  IMPUTATIONS,
  NORMALISATIONS,
  SUMMARISATIONS,
  type Settings,
} from '../core/design/settings.ts';
import { parseChoice, parseThreshold, parseWhole } from '../core/params/values.ts';
import { tidy } from '../core/text.ts';

const SETTING_FLAGS = {
  id: (id) => ({ id }),
  description: (description) => ({ description }),
  'min-peptides': (text, flag) => ({ minPeptides: parseWhole(text, flag) }),
  'min-bioreps': (text, flag) => ({ minBioreps: parseWhole(text, flag) }),
  counting: (text, flag) => ({ counting: parseChoice(text, flag, COUNTINGS) }),
  'p-threshold': (text, flag) => ({ pThreshold: parseThreshold(text, flag) }),
  'filter-label': (text) => ({ filterOn: true, filterLabel: tidy(text) }),
  'filter-level': (text, flag) => ({ filterLevel: parseChoice(text, flag, FILTER_LEVELS) }),
  summarisation: (text, flag) => ({ summarisation: parseChoice(text, flag, SUMMARISATIONS) }),
  normalisation: (text, flag) => ({ normalisation: parseChoice(text, flag, NORMALISATIONS) }),
  imputation: (text, flag) => ({ imputation: parseChoice(text, flag, IMPUTATIONS) }),
  seed: (text, flag) => ({ seed: parseWhole(text, flag, 0) }),
} satisfies Record<string, (text: string, flag: string) => Partial<Settings>>;
type SettingFlag = keyof typeof SETTING_FLAGS;

const text = { type: 'string' } as const;
export const SETTING_OPTIONS = {
  ...(Object.fromEntries(Object.keys(SETTING_FLAGS).map((flag) => [flag, text])) as Record<
    SettingFlag,
    typeof text
  >),
  preset: text,
  'no-guard': { type: 'boolean' },
  'no-detection-test': { type: 'boolean' },
} as const;

type Flags = Partial<
  Record<SettingFlag | 'preset', string> & Record<'no-guard' | 'no-detection-test', boolean>
>;

/** The preset first, so that the others change it. */
export function flaggedSettings(flags: Flags): Partial<Settings> {
  const single = (Object.keys(SETTING_FLAGS) as SettingFlag[]).reduce((changes, flag) => {
    const value = flags[flag];
    return value === undefined ? changes : { ...changes, ...SETTING_FLAGS[flag](value, `--${flag}`) };
  }, {});
  return {
    ...(flags.preset !== undefined && PRESETS[parseChoice(flags.preset, '--preset', PRESET_NAMES)]),
    ...single,
    ...(flags['no-guard'] && { guardsCrossTalk: false }),
    ...(flags['no-detection-test'] && { testsDetection: false }),
  };
}
