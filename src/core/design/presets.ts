// Named sets of the settings that make up a method.

import type { Settings } from './settings.ts';

export const PRESET_NAMES = ['default', 'limma', 'proteosign'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export type Method = Pick<
  Settings,
  | 'summarisation'
  | 'normalisation'
  | 'imputation'
  | 'counting'
  | 'weighsPrecision'
  | 'guardsCrossTalk'
  | 'testsDetection'
>;

/** What plans of format 1 were tested with. */
export const PLAIN_TEST = { weighsPrecision: false, guardsCrossTalk: false, testsDetection: false } as const;

export const PRESETS: Readonly<Record<PresetName, Method>> = {
  default: {
    summarisation: 'weighted',
    normalisation: 'mode',
    imputation: 'none',
    counting: 'per-condition',
    weighsPrecision: true,
    guardsCrossTalk: true,
    testsDetection: true,
  },
  limma: {
    summarisation: 'median-polish',
    normalisation: 'mode',
    imputation: 'none',
    counting: 'per-condition',
    ...PLAIN_TEST,
  },
  proteosign: {
    summarisation: 'sum',
    normalisation: 'quantile',
    imputation: 'minimum',
    counting: 'proteosign',
    ...PLAIN_TEST,
  },
};

export function presetOf(settings: Settings): PresetName | undefined {
  return PRESET_NAMES.find((name) =>
    Object.entries(PRESETS[name]).every(([key, value]) => settings[key as keyof Method] === value),
  );
}
