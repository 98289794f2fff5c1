// What the Design step shows before the user has entered anything.

import { Numbering } from '../../common/collections.ts';
import { rowsForMode } from '../design/edits/modes.ts';
import { renumberFractions } from '../design/edits/rows.ts';
import {
  type Experiment,
  type Layout,
  type LayoutRow,
  MIXTURE_FIELDS,
  blankLayout,
} from '../design/layout.ts';
import { statedLayout } from '../input/sheets/stated-design.ts';
import { suggestDesign } from './design.ts';

/** The raw files of isobaric data as mixtures, injections and fractions, if names or experiments show them. */
export function guessMixtures(experiment: Experiment): LayoutRow[] | undefined {
  const { rawFiles } = experiment;
  const suggested = suggestDesign(experiment)?.layout;
  if (suggested?.mode === 'table') return rowsForMode(suggested.rows, 'mixtures');
  if (rawFiles.length > 1 && rawFiles.some((file) => file.experiment === '')) return undefined;
  // To MaxQuant, the raw files of one experiment are fractions of one mixture.
  const experiments = new Numbering<string>();
  return renumberFractions(
    blankLayout(experiment).rows.map((row, at) => ({
      ...row,
      mixture: experiments.of(rawFiles[at].experiment) + 1,
      techrep: 1,
    })),
    MIXTURE_FIELDS.rawFiles,
  );
}

/** The design that the file states, if any. Otherwise a blank one, with guessed mixtures for isobaric data. */
export function openingLayout(experiment: Experiment): Layout {
  const carried = experiment.design && statedLayout(experiment.design, experiment).layout;
  if (carried) return carried;
  const blank = blankLayout(experiment);
  if (experiment.experimentType !== 'IL') return blank;
  return { ...blank, mode: 'mixtures', rows: guessMixtures(experiment) ?? blank.rows };
}
