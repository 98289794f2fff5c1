// A box for each biological sample, in which a missing or doubled one stands out.

import { type TemplateResult, html, nothing } from 'lit';
import { groupBy, largest, unique } from '../../common/collections.ts';
import { formatCount, listed, naturalOrder, quoted } from '../../common/text.ts';
import { doubledCells } from '../../core/design/checks.ts';
import { neededReferences } from '../../core/design/references.ts';
import {
  type Assignment,
  type Design,
  type SampleCell,
  cellsBySample,
  referencesOf,
  subjectOf,
} from '../../core/model/samples.ts';
import { conditionColour } from '../../figures/colours.ts';
import { swatch } from '../shared/parts.ts';

/** With more samples in a condition, the boxes are small and wrap. */
const MOST_IN_LINE = 8;
/** With more samples in all, only those that stand out get a box. */
const MOST_BOXES = 600;

interface SampleView {
  readonly name: string;
  readonly condition: string;
  /** What lines it up with the samples of other conditions: its subject, or else its replicate number. */
  readonly place: string;
  /** Its runs, as technical replicates × fractions, or a tick for a single run. */
  readonly shape: string;
  readonly sources: string;
  readonly isDoubled: boolean;
}

function viewOf(cells: readonly SampleCell[], paired: boolean, doubled: ReadonlySet<Assignment>): SampleView {
  const fractions = [...groupBy(cells, ({ techrep }) => techrep).values()].map((group) => group.length);
  const isEven = fractions.every((count) => count === fractions[0]);
  const sources = cells.map(({ rawFile, label }) => (label ? `${rawFile} (${label})` : rawFile));
  return {
    name: cells[0].name,
    condition: cells[0].condition,
    place: paired ? subjectOf(cells[0]) : String(cells[0].biorep),
    shape:
      fractions.length === 1 && fractions[0] === 1
        ? '✓'
        : isEven
          ? `${fractions.length}×${fractions[0]}`
          : fractions.join('+'),
    sources: listed(sources, 6),
    isDoubled: cells.some((cell) => doubled.has(cell)),
  };
}

/**
 * For a condition, the subjects or replicate numbers that lack a sample. With pairing, a subject is expected in it if
 * another subject has both that condition and all of this one's. Without, a gap in the replicate numbers counts, but only
 * if the conditions mostly reuse the same numbers.
 */
function missingPlaces(samples: readonly SampleView[], paired: boolean): (condition: string) => string[] {
  const places = [...groupBy(samples, ({ place }) => place)].map(([place, group]) => ({
    place,
    conditions: unique(group.map(({ condition }) => condition)),
  }));
  const patterns = [
    ...groupBy(places, ({ conditions }) => JSON.stringify(conditions.toSorted())).values(),
  ].map(([{ conditions }]) => conditions);
  return (condition) => {
    const lacking = places.filter(({ conditions }) => !conditions.includes(condition));
    if (paired) {
      const fuller = patterns.filter((pattern) => pattern.includes(condition));
      return lacking
        .filter(({ conditions }) =>
          fuller.some((pattern) => conditions.every((name) => pattern.includes(name))),
        )
        .map(({ place }) => place);
    }
    const filled = places.filter(({ conditions }) => conditions.includes(condition));
    const reusesNumbers = filled.filter(({ conditions }) => conditions.length > 1).length * 2 > filled.length;
    const last = largest(filled.map(({ place }) => Number(place)));
    return reusesNumbers ? lacking.filter(({ place }) => Number(place) < last).map(({ place }) => place) : [];
  };
}

function referenceNote(design: Design): TemplateResult | typeof nothing {
  const [all, needed] = [referencesOf(design), neededReferences(design)];
  if (all.length === 0 || design.conditions.length < 2) return nothing;
  const text =
    needed.length > 0
      ? `The mixtures are linked through ${listed(needed.map(quoted))}.`
      : `No comparison needs a link through ${listed(all.map(quoted))}, so it is left out.`;
  return html`<div><small>${text}</small></div>`;
}

function qualityNote({ qualityCells = [] }: Design): TemplateResult | typeof nothing {
  const counts = [...groupBy(qualityCells, ({ condition }) => condition)].map(
    ([name, cells]) => `${quoted(name)} (${formatCount(cells.length)})`,
  );
  return counts.length > 0
    ? html`<div><small>Not compared, and shown in Quality: ${listed(counts)}.</small></div>`
    : nothing;
}

export function designPicture(design: Design): TemplateResult {
  const { assignments, conditions, paired } = design;
  const doubled = new Set(doubledCells(assignments).flat());
  const samples = cellsBySample(assignments).map((cells) => viewOf(cells, paired, doubled));
  if (samples.length === 0) return html`<p class="empty">Your samples appear here as you assign them.</p>`;
  const [[usual]] = [...groupBy(samples, ({ shape }) => shape)].sort(([, a], [, b]) => b.length - a.length);
  const isOdd = (sample: SampleView): boolean => sample.isDoubled || sample.shape !== usual;
  const byCondition = groupBy(samples, ({ condition }) => condition);
  const missingIn = missingPlaces(samples, paired);
  const lines = conditions.map((condition) => {
    const members = byCondition.get(condition) ?? [];
    const boxes = [
      ...members.filter((sample) => samples.length <= MOST_BOXES || isOdd(sample)),
      ...missingIn(condition).map((place) => ({ place })),
    ];
    return {
      condition,
      count: members.length,
      boxes: boxes.sort((a, b) => naturalOrder(a.place, b.place)).slice(0, MOST_BOXES),
    };
  });
  const isDense = lines.some(({ count }) => count > MOST_IN_LINE);
  const showsSubjects = paired && assignments.some((cell) => subjectOf(cell) !== String(cell.biorep));
  const box = (sample: SampleView | { place: string }): TemplateResult => {
    if (!('shape' in sample))
      return html`<span
        class="sample missing"
        title="No sample of ${paired ? 'subject' : 'replicate'} ${sample.place}"
        ><span class="unseen">missing</span></span
      >`;
    const text = sample.isDoubled ? 'twice' : showsSubjects ? sample.place : sample.shape;
    return html`<span
      class="sample ${sample.isDoubled ? 'doubled' : isOdd(sample) ? 'odd' : ''}"
      title="${sample.name}: ${sample.sources}"
      >${isDense && !isOdd(sample) ? '' : text}</span
    >`;
  };
  // In words too, because in a large design a box is easily overlooked.
  const odd = samples.filter(isOdd).map(({ name }) => name);
  const legend = isDense
    ? usual === '✓'
      ? ''
      : `, of ${usual} technical replicates × fractions`
    : showsSubjects
      ? ', named by its subject'
      : usual !== '✓' || odd.length > 0
        ? ', with its technical replicates × fractions'
        : '';
  return html`<div class="picture-scroll" tabindex="0" role="group" aria-label="Samples by condition">
      <table class="picture ${isDense ? 'dense' : ''}">
        <tbody>
          ${lines.map(
            ({ condition, count, boxes }, index) =>
              html`<tr>
                <th scope="row" title=${condition}>${swatch(conditionColour(index))}${condition}</th>
                <td class="count">${formatCount(count)}</td>
                <td>
                  <div class="samples" .style=${`--colour:${conditionColour(index)}`}>${boxes.map(box)}</div>
                </td>
              </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <small>
      ${samples.length > MOST_BOXES ? 'The numbers count biological samples.' : `Each box is one biological sample${legend}.`}
      ${lines.some(({ boxes }) => boxes.some((sample) => !('shape' in sample))) ? 'A dashed box is a missing sample.' : ''}
      ${odd.length > 0 ? html`<strong>Unlike the rest in their runs: ${listed(odd)}.</strong>` : nothing}
    </small>
    ${referenceNote(design)} ${qualityNote(design)}`;
}
