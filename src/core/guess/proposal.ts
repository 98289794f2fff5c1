import type { Experiment, Layout } from '../design/layout.ts';

/** Whether the user has entered nothing yet. Isobaric data gets no proposal, because names cannot say which sample a tag holds. */
export const wantsProposal = (layout: Layout, { experimentType }: Experiment): boolean =>
  experimentType !== 'IL' &&
  layout.mode === 'table' &&
  layout.merges.length === 0 &&
  layout.rows.every(({ used, condition, biorep }) => used && condition === '' && biorep === null);
