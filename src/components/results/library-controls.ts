// Choosing and loading a library of gene sets.

import { type TemplateResult, html, nothing } from 'lit';
import { unique } from '../../common/collections.ts';
import { HUMAN_GO, LIBRARY_TITLES, builtInLibraries } from '../../core/explore/enrichment/library.ts';
import { BY_SYMBOL, foreignNote } from '../../core/explore/enrichment/methods.ts';
import type { LibraryInfo } from '../../core/explore/enrichment/set-index.ts';
import type { Results } from '../../core/model/results.ts';
import { geneSets, workspace } from '../../state/app.ts';
import { type Content, button, fileButton, select } from '../shared/parts.ts';

export interface LibraryActions {
  readonly load: (files: File[]) => unknown;
  readonly remove: (name: string) => unknown;
}

const useLibrary = (library: string): void => workspace.update({ library });

function librarySelect(results: Results, chosen: string): Content {
  const loaded = geneSets.libraries.map(({ name }) => name);
  const keys = unique([chosen, ...builtInLibraries(results), ...loaded]).sort();
  const choices = keys.map((value) => ({ value, text: LIBRARY_TITLES.get(value) ?? (value || 'Choose…') }));
  return select('Library', choices, chosen, useLibrary);
}

export function libraryControls(results: Results, { key }: LibraryInfo, actions: LibraryActions): Content {
  return html`${librarySelect(results, key)} ${fileButton('Load gene sets', actions.load)}
  ${LIBRARY_TITLES.has(key) ? nothing : button('Remove this library', () => actions.remove(key), { kind: 'quiet' })}`;
}

export function sourceNote(library: LibraryInfo): string {
  const { key, date, ontologyDate } = library;
  const annotations =
    key === HUMAN_GO
      ? `Annotations of ${date}, from Bioconductor's org.Hs.eg.db (Artistic-2.0), NCBI Gene and UniProt. `
      : date && `Annotations of ${date}. `;
  return `${foreignNote(library)} ${annotations}${ontologyDate && `Gene Ontology of ${ontologyDate} (CC BY 4.0), from GO.db (Artistic-2.0).`}`;
}

export function noLibraryCard(results: Results, actions: LibraryActions): TemplateResult {
  const { kind, name } = results.organism ?? { kind: 'unknown', name: '' };
  const isMammal = kind === 'mammal';
  return html`<section class="card">
    <h2>
      ${name ? html`These proteins are from <i>${name}</i>` : isMammal ? "These genes look like a mammal's, but not human" : 'The organism cannot be told from these proteins'}
    </h2>
    ${
      isMammal
        ? html`<p>The built-in Gene Ontology can stand in. ${BY_SYMBOL}</p>
            <p>${button('Use the human sets', () => useLibrary(HUMAN_GO), { kind: 'primary' })}</p>`
        : nothing
    }
    <p>
      ${isMammal ? 'Or load' : 'Only the human Gene Ontology is built in. Load'} one file for your organism.
      It is kept for later projects, and nothing is sent anywhere.
    </p>
    <ul>
      <li>
        A table from uniprot.org: search for the organism, and download it as TSV with the column “Gene
        Ontology IDs”.
      </li>
      <li>Its GAF file from geneontology.org.</li>
      <li>Any GMT file, such as Reactome's or MSigDB's.</li>
    </ul>
    <div class="toolbar fields">
      ${fileButton('Load gene sets', actions.load, { kind: isMammal ? '' : 'primary' })}
      ${geneSets.libraries.length > 0 ? librarySelect(results, '') : nothing}
    </div>
  </section>`;
}
