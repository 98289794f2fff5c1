// The shape of a plan that comes from outside the program's memory.

import * as v from 'valibot';
import { sumOf } from '../collections.ts';
import { summed } from '../design/asks.ts';
import { ATTRIBUTE_KINDS } from '../design/attributes.ts';
import type { Layout } from '../design/layout.ts';
import {
  COUNTINGS,
  FILTER_LEVELS,
  IMPUTATIONS,
  NORMALISATIONS,
  type Plan,
  SUMMARISATIONS,
  type Settings,
} from '../design/settings.ts';
import { SCALES } from '../formats/choices.ts';

const names = v.array(v.string());
const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const ordinal = v.pipe(whole, v.minValue(1));
const rows = v.array(
  v.object({
    name: v.string(),
    used: v.boolean(),
    condition: v.string(),
    biorep: v.nullable(ordinal),
    techrep: v.nullable(ordinal),
    fraction: v.nullable(ordinal),
    subject: v.optional(v.string(), ''),
    mixture: v.optional(v.nullable(ordinal), null),
  }),
);

/** What format 1 lacks has a default. */
const layout: v.GenericSchema<unknown, Layout> = v.object({
  mode: v.picklist(['table', 'multiplexed', 'mixtures']),
  rows,
  multiplexing: v.nullable(
    v.object({
      inRawFiles: v.object({ condition: v.boolean(), biorep: v.boolean(), techrep: v.boolean() }),
      rawFiles: rows,
      tags: rows,
    }),
  ),
  mixtures: v.array(v.object({ number: ordinal, name: v.optional(v.string(), ''), tags: rows })),
  merges: v.array(
    v.object({ name: v.string(), members: names, replicates: v.picklist(['technical', 'biological']) }),
  ),
  swaps: v.array(v.object({ first: names, second: names, rawFiles: names })),
  order: names,
  paired: v.boolean(),
  references: names,
  annotations: v.array(
    v.object({
      cells: v.array(v.tuple([v.string(), v.string()])),
      attributes: v.record(v.string(), v.string()),
    }),
  ),
});

const weights = v.pipe(
  v.array(v.tuple([v.string(), v.pipe(v.number(), v.finite())])),
  v.check(
    (terms) =>
      terms.length > 1 &&
      summed(terms).length === terms.length &&
      Math.abs(sumOf(terms.map(([, weight]) => weight))) < 1e-9,
  ),
);
const ask = v.variant('kind', [
  v.object({ kind: v.literal('all-pairs') }),
  v.object({ kind: v.literal('control'), control: v.string() }),
  v.object({ kind: v.literal('contrast'), name: v.string(), weights }),
  v.object({ kind: v.picklist(['effect', 'interaction']), factor: v.string(), across: v.string() }),
  v.object({ kind: v.literal('trend'), attribute: v.string() }),
]);

export const readingSchema = v.object({
  scale: v.nullable(v.picklist(SCALES)),
  columns: v.partial(
    v.object({
      id: v.string(),
      gene: v.string(),
      peptide: v.string(),
      peptideCount: v.string(),
      samples: names,
    }),
  ),
  razor: v.boolean(),
  requantified: v.boolean(),
  contaminantPrefixes: v.array(v.pipe(v.string(), v.nonEmpty())),
});

const settings: v.GenericSchema<Settings> = v.object({
  session: whole,
  id: v.string(),
  description: v.string(),
  excluded: names,
  covariates: v.array(v.object({ attribute: v.string(), kind: v.picklist(ATTRIBUTE_KINDS) })),
  asks: v.array(ask),
  filterOn: v.boolean(),
  filterLabel: v.string(),
  filterLevel: v.picklist(FILTER_LEVELS),
  minPeptides: ordinal,
  minBioreps: ordinal,
  counting: v.picklist(COUNTINGS),
  pThreshold: v.pipe(v.number(), v.gtValue(0), v.maxValue(1)),
  summarisation: v.picklist(SUMMARISATIONS),
  normalisation: v.picklist(NORMALISATIONS),
  imputation: v.picklist(IMPUTATIONS),
  seed: whole,
  weighsPrecision: v.boolean(),
  guardsCrossTalk: v.boolean(),
  testsDetection: v.boolean(),
  reading: readingSchema,
  methodVersion: ordinal,
  goEnrichment: v.boolean(),
  goOrganism: v.string(),
});

export const planSchema = v.object({ layout, settings });

/** `undefined` if the value is not a plan. */
export function parsePlan(value: unknown): Plan | undefined {
  const result = v.safeParse(planSchema, value);
  return result.success ? result.output : undefined;
}
