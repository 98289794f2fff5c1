// The warnings and notes above the results, each with a button that acts on it.

import { html } from 'lit';
import { quoted } from '../../common/text.ts';
import { withPullDown } from '../../core/design/edits/pull-down.ts';
import type { Advice } from '../../core/model/results.ts';
import { type Settings, presetSettings } from '../../core/model/settings.ts';
import { analysis, workspace } from '../../state/app.ts';
import { type Content, button, message } from '../shared/parts.ts';
import { analyseWith } from './count-notes.ts';

function adviceAction({ action, adjustFor, pullDownControl }: Advice): Content {
  if (adjustFor) {
    const covariates = [...workspace.project.plan.settings.covariates, adjustFor];
    return button(`Adjust for ${adjustFor.attribute}`, () =>
      analyseWith('change the covariates', { covariates }),
    );
  }
  if (action === 'design') return button('Check the design', () => workspace.update({ step: 'design' }));
  const asPullDown = (control: string): void =>
    analyseWith('analyse as a pull-down', withPullDown(workspace.project.plan.settings, control));
  const asGiven = (): void => analyseWith('switch normalisation off', { normalisation: 'none' });
  const buttons = [
    ...(pullDownControl
      ? [button(`Analyse as a pull-down against ${pullDownControl}`, () => asPullDown(pullDownControl))]
      : []),
    ...(action === 'noNormalisation' ? [button('Analyse with no normalisation', asGiven)] : []),
  ];
  return buttons.length > 0 ? html`<div class="actions">${buttons}</div>` : undefined;
}

function newerMethod({ methodVersion }: Settings): Content {
  if (methodVersion !== 1) return undefined;
  const offer = {
    message: 'This project keeps the method that it was made with.',
    remedy:
      'The present default finds more true changes and fewer false ones in real spike-ins. Undo takes it back.',
  };
  // Normalisation and imputation depend on the experiment, so the user's choices of those stay.
  const { normalisation, imputation } = workspace.project.plan.settings;
  const changes = { ...presetSettings('default'), normalisation, imputation };
  return message(
    'info',
    offer,
    button('Use the present default', () => analyseWith('use the present method', changes)),
  );
}

/** The undo label of leaving a sample out is this, followed by the sample's name. */
export const LEAVE_OUT = 'leave out ';

function leftOutNote(): Content {
  const name = workspace.undoLabel?.startsWith(LEAVE_OUT) && workspace.undoLabel.slice(LEAVE_OUT.length);
  if (!name) return undefined;
  const takeBack = (): void => {
    workspace.undo();
    void analysis.run();
  };
  const note = {
    message: `${quoted(name)} is left out, and marked as unused in the design.`,
    remedy: 'Leave out only what failed, and say so in your paper.',
  };
  return message('info', note, button('Undo', takeBack));
}

export const notices = (advice: readonly Advice[], settings: Settings): Content[] => [
  ...advice.map((entry) => message('warning', entry, adviceAction(entry))),
  newerMethod(settings),
  leftOutNote(),
];
