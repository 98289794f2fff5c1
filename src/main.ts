import './styles/index.css';
import './components/shell/app-shell.ts';
import { autosave, intake, updates, workspace } from './state/app.ts';
import { followAddress } from './state/navigation.ts';

declare global {
  interface Window {
    /** Hands an installed app the files that it was opened with. */
    readonly launchQueue?: {
      setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
    };
  }
}

async function start(): Promise<void> {
  await autosave.resume();
  followAddress(workspace);
  document.body.replaceChildren(document.createElement('app-shell'));
  window.launchQueue?.setConsumer(({ files }) => {
    if (files.length > 0) void intake.take(() => Promise.all(files.map((handle) => handle.getFile())));
  });
  // Without a service worker everything still works; the header then does not say "ready offline".
  await updates.register().catch(() => undefined);
}

void start();
