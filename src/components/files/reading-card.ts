// The choices about how the files are read.

import { type TemplateResult, html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { sameValue, unique } from '../../common/collections.ts';
import { plural } from '../../common/text.ts';
import { SCALE_NAMES } from '../../core/guess/scale.ts';
import { USUAL_MODIFICATIONS } from '../../core/input/sites/modifications.ts';
import type { FileSummary } from '../../core/model/measurements.ts';
import { DEFAULT_READING, type ReadingSettings, SCALES, type Scale } from '../../core/model/reading.ts';
import { NO_SITES } from '../../core/model/sites.ts';
import { workspace } from '../../state/app.ts';
import { type Choice, type Content, checkbox, select } from '../shared/parts.ts';

export function editReading(label: string, changes: Partial<ReadingSettings>): void {
  workspace.editSettings(label, { reading: { ...workspace.project.plan.settings.reading, ...changes } });
}

/** Offered for sites, and for peptides, from which sites can be built. */
function rowsChoice(files: readonly FileSummary[], reading: ReadingSettings): Content {
  const { sites } = files.find((file) => file.sites) ?? {};
  const isTable = sites?.isFromPeptides === false;
  if (
    isTable ? files[0].program !== 'Table' : !reading.sites && files.every(({ level }) => level === 'protein')
  )
    return nothing;
  const hasPeptides = !isTable && files.some(({ level }) => level !== 'protein');
  const choices: Choice<string | undefined>[] = [
    {
      value: undefined,
      text: reading.sites ? 'As detected' : `As detected: ${sites ? 'sites' : 'proteins'}`,
    },
    { value: NO_SITES, text: 'Proteins' },
    ...unique([...(hasPeptides ? USUAL_MODIFICATIONS : []), reading.sites ?? NO_SITES])
      .filter((name) => name !== NO_SITES)
      .map((value) => ({ value, text: `${value} sites` })),
  ];
  const choose = (chosen: string | undefined): void => {
    const others = Object.fromEntries(Object.entries(reading).filter(([key]) => key !== 'sites'));
    workspace.editSettings('choose what is tested', {
      reading: { ...DEFAULT_READING, ...others, ...(chosen && { sites: chosen }) },
    });
  };
  return select('What is tested', choices, reading.sites, choose);
}

export function readingCard(files: readonly FileSummary[], reading: ReadingSettings): TemplateResult {
  const offers = files.flatMap((file) => file.offers);
  const [{ scale, choices }] = files;
  const scales: Choice<Scale | null>[] = [
    { value: null, text: choices.scale === null ? `As detected: ${scale}` : 'As detected' },
    ...SCALES.map((value) => ({ value, text: SCALE_NAMES[value] })),
  ];
  const requantified = files.find((file) => file.requantifiedRows > 0)?.requantifiedRows;
  const setPrefixes = (event: Event): void =>
    editReading('change the contaminant prefixes', {
      contaminantPrefixes: unique((event.target as HTMLInputElement).value.split(/[\s,;]+/).filter(Boolean)),
    });
  // The card starts open if a log scale was detected or a choice is not the default, so that this is not overlooked.
  const startsOpen = scale !== 'linear' || !sameValue({ ...reading, columns: {} }, DEFAULT_READING);
  return html`<details class="card reading" ?open=${startsOpen}>
    <summary>How the files are read</summary>
    <div>
      ${rowsChoice(files, reading)}
      ${select('Scale of the values', scales, reading.scale, (value) => editReading('change the scale', { scale: value }))}
      <label class="field">
        <span>Further contaminant prefixes</span>
        <input
          type="text"
          spellcheck="false"
          .value=${live(reading.contaminantPrefixes.join(', '))}
          @change=${setPrefixes}
        />
        <small>A protein is left out if one of its accessions starts with one.</small>
      </label>
    </div>
    ${
      offers.includes('razor')
        ? checkbox(
            'Use razor peptides',
            reading.razor,
            (razor) => editReading('change razor peptides', { razor }),
            'A shared peptide counts for the protein with most evidence. More proteins are tested, but a relative can blur a change.',
          )
        : nothing
    }
    ${
      offers.includes('requantified')
        ? checkbox(
            'Use re-quantified values',
            reading.requantified,
            (checked) => editReading('change re-quantified values', { requantified: checked }),
            `Where MaxQuant detected one label only, it measured the noise in the other's place${requantified ? ` (${plural(requantified, 'row')})` : ''}. Such a ratio is a bound, not a measurement.`,
          )
        : nothing
    }
  </details>`;
}
