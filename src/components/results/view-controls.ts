// How samples are shown. Each choice appears only where the design gives it a meaning.

import { html, nothing } from 'lit';
import { listed } from '../../common/text.ts';
import { adjustedEffects } from '../../core/explore/quality/views.ts';
import type { Scene, View } from '../../figures/figure.ts';
import { colourings } from '../../figures/sample-colours.ts';
import { type Content, checkbox, select } from '../shared/parts.ts';

export function removeEffectsCheckbox(
  { results, view = {} }: Scene,
  onChange: (view: View) => void,
): Content {
  const effects = adjustedEffects(results);
  return effects.length > 0
    ? checkbox(`Remove the effects of ${listed(effects)}`, view.isAdjusted ?? false, (isAdjusted) =>
        onChange({ ...view, isAdjusted }),
      )
    : nothing;
}

export function viewControls(scene: Scene, onChange: (view: View) => void): Content {
  const { results, view = {} } = scene;
  const names = colourings(results);
  if (names.length === 0) return nothing;
  const choices = [undefined, ...names].map((value) => ({ value, text: value ?? 'condition' }));
  return html`<div class="toolbar fields view-controls">
    ${select('Colour samples by', choices, view.colourBy, (colourBy) => onChange({ ...view, colourBy }))}
    ${removeEffectsCheckbox(scene, onChange)}
  </div>`;
}
