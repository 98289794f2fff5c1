// Validates a plan that is loaded from storage or from a file.

import * as v from 'valibot';
import { QUALITY_ROLES } from '../model/samples.ts';
import { settingsSchema } from '../model/settings.ts';
import type { Layout, Plan } from './layout.ts';

const names = v.array(v.string());
const ordinal = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const cells = v.array(v.tuple([v.string(), v.string()]));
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

/** Fields that earlier formats lack have defaults. */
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
  qualityRoles: v.optional(v.array(v.tuple([v.string(), v.picklist(QUALITY_ROLES)]))),
  annotations: v.array(v.object({ cells, attributes: v.record(v.string(), v.string()) })),
  samples: v.optional(
    v.array(
      v.object({ id: ordinal, name: v.string(), cells, renumbered: v.optional(v.tuple([ordinal, ordinal])) }),
    ),
    [],
  ),
});

export const planSchema = v.object({ layout, settings: settingsSchema });

/** `undefined` if the value is not a plan. */
export function parsePlan(value: unknown): Plan | undefined {
  const result = v.safeParse(planSchema, value);
  return result.success ? result.output : undefined;
}
