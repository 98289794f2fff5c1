import { html } from 'lit';
import { PROGRAMS } from '../../core/input/programs/index.ts';

const withCode = (text: string): unknown[] =>
  text.split('`').map((part, at) => (at % 2 === 1 ? html`<code>${part}</code>` : part));

export const FILE_HELP = html`<details class="card">
  <summary>Where do I find these files?</summary>
  <dl class="definitions">
    ${Object.values(PROGRAMS).map(
      ({ name, help }) =>
        html`<dt>${name}</dt>
          <dd>${withCode(help)}</dd>`,
    )}
    <dt>Modification sites</dt>
    <dd>
      Add the site table, or a report of enriched peptides together with the search's FASTA file. To correct
      each site for its protein, also add the search results of unenriched samples. Under Help, “Sites” has
      the steps.
    </dd>
  </dl>
</details>`;
