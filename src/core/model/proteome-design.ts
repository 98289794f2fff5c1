// The samples of a total proteome that has a sheet of its own, as the settings hold them.

import * as v from 'valibot';
import type { ExperimentType } from './measurements.ts';
import type { SampleCell } from './samples.ts';

export interface ProteomeSheet {
  /** The name of the file that it was loaded from. */
  readonly file: string;
  readonly experimentType: ExperimentType;
  readonly assignments: readonly SampleCell[];
  readonly paired: boolean;
}

const ordinal = v.pipe(v.number(), v.safeInteger(), v.minValue(1));

export const proteomeSheetSchema: v.GenericSchema<unknown, ProteomeSheet> = v.object({
  file: v.string(),
  experimentType: v.picklist(['L', 'IL', 'LF']),
  assignments: v.array(
    v.object({
      rawFile: v.string(),
      label: v.string(),
      condition: v.string(),
      biorep: ordinal,
      techrep: ordinal,
      fraction: ordinal,
      sampleId: ordinal,
      name: v.string(),
      givenNumber: v.optional(ordinal),
      role: v.optional(v.literal('reference')),
      subject: v.optional(v.string()),
      mixture: v.optional(v.string()),
      attributes: v.optional(v.record(v.string(), v.string())),
    }),
  ),
  paired: v.boolean(),
});
