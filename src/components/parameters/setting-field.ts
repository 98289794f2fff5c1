// The field that edits a setting, chosen by its declaration.

import { type TemplateResult, html } from 'lit';
import { parseSetting } from '../../core/design/setting-values.ts';
import { SETTINGS, type Setting, type SettingKey, type Settings } from '../../core/model/settings.ts';
import { workspace } from '../../state/app.ts';
import { valueOf } from '../shared/element.ts';
import '../shared/number-field.ts';
import { checkbox, radios } from '../shared/parts.ts';

export function settingField(
  settings: Settings,
  key: SettingKey,
  wording: Pick<Setting, 'label' | 'help'> = {},
): TemplateResult {
  const { label = '', help = '', options }: Setting = { ...SETTINGS[key], ...wording };
  const value = settings[key];
  const edit = (changed: unknown, isTyping = false): void =>
    workspace.editSettings(`change ${label.toLowerCase()}`, { [key]: changed }, isTyping);
  if (options)
    return html`<fieldset>
      <legend>${label}</legend>
      ${radios(key, options, value, (chosen) => edit(chosen))}
    </fieldset>`;
  if (typeof value === 'boolean') return checkbox(label, value, (isChecked) => edit(isChecked), help);
  if (typeof value === 'number')
    return html`<number-field
      label=${label}
      help=${help}
      .value=${value}
      .parse=${(text: string) => parseSetting(key, text || '0', label)}
      @number=${({ detail }: CustomEvent<number>) => edit(detail, true)}
    ></number-field>`;
  return html`<label class="field"
    ><span>${label}</span
    ><input autocomplete="off" .value=${value} @input=${(event: Event) => edit(valueOf(event), true)}
  /></label>`;
}
