// What the Design step shows before the user has entered anything.

import { Numbering } from '../collections.ts';
import { carriedLayout } from './carried.ts';
import { type Experiment, type Layout, MIXTURE_FIELDS, type Row, blankLayout } from './layout.ts';
import { rowsForMode } from './mode-edits.ts';
import { renumberFractions } from './row-edits.ts';
import { suggestDesign } from './suggest.ts';

/** The raw files of isobaric data as mixtures, injections and fractions, if names or experiments show them. */
export function guessMixtures(experiment: Experiment): Row[] | undefined {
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

/** A file's own design is taken over. Otherwise isobaric data opens on the table of its channels. */
export function openingLayout(experiment: Experiment): Layout {
  const carried = experiment.design && carriedLayout(experiment.design, experiment).layout;
  if (carried) return carried;
  const blank = blankLayout(experiment);
  if (experiment.experimentType !== 'IL') return blank;
  return { ...blank, mode: 'mixtures', rows: guessMixtures(experiment) ?? blank.rows };
}
