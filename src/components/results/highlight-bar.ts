import { html, nothing } from 'lit';
import { unique } from '../../common/collections.ts';
import { plural } from '../../common/text.ts';
import { geneLabel } from '../../core/output/wording.ts';
import type { ComparisonScene } from '../../figures/figure.ts';
import { type Content, button } from '../shared/parts.ts';

/** Names the set of proteins that the figures highlight and the table is narrowed to. */
export function highlightBar(
  { highlight, results }: ComparisonScene,
  onCopy: (text: string) => void,
  onClear: () => void,
): Content {
  if (!highlight) return nothing;
  const genes = (): string => unique([...highlight.rows].map((row) => geneLabel(results, row))).join('\n');
  return html`<div class="highlight-bar" role="status">
    <span><strong>${highlight.name}</strong>: ${plural(highlight.rows.size, results.rows.kind)}</span>
    <div class="actions">
      ${button('Copy the genes', () => onCopy(genes()), { kind: 'small' })}
      ${button('Show all', onClear, { kind: 'small' })}
    </div>
  </div>`;
}
