// The design that a search result states itself.

import { type Problem, problemsOf } from '../../../common/problems.ts';
import type { Experiment, Layout } from '../../design/layout.ts';
import type { StatedDesign } from '../../model/measurements.ts';
import { Header } from '../table/header.ts';
import { layoutFromSheet } from './to-layout.ts';

/** The layout and notes on it or, if the design cannot be used, only a note that says why. */
export function statedLayout(
  design: StatedDesign,
  experiment: Experiment,
): { layout?: Layout; notes: Problem[] } {
  const table = {
    header: new Header(design.header, 0),
    rows: design.rows.map((cells) => ({ line: 0, cells })),
    warnings: [],
  };
  const reworded = ({ message, remedy }: Problem): Problem => ({
    message: message.replace(/\b([Tt])he sheet/g, "$1he file's design"),
    remedy,
  });
  try {
    const { layout, warnings } = layoutFromSheet(table, experiment);
    const origin = {
      message: `The design is the one that the file states. ${design.note ?? ''}`.trim(),
      remedy: 'Check it.',
    };
    return { layout, notes: [origin, ...warnings.map(reworded)] };
  } catch (error) {
    const [{ message }] = problemsOf(error, 'Reading the design');
    const remedy = 'Enter the design yourself, or give a design sheet.';
    return { notes: [{ message: `The file states a design, but it cannot be used: ${message}`, remedy }] };
  }
}
