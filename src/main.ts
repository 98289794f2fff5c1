import './styles/index.css';
import './components/shell/app-shell.ts';
import { autosave, intake, updates, workspace } from './state/app.ts';
import { openLaunchedFiles } from './state/launch.ts';
import { followAddress } from './state/navigation.ts';

async function start(): Promise<void> {
  await autosave.resume();
  followAddress(workspace);
  document.body.replaceChildren(document.createElement('app-shell'));
  openLaunchedFiles(intake);
  // Without a service worker everything still works; the header then does not say "ready offline".
  await updates.register().catch(() => undefined);
}

void start();
