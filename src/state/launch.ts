// Opens the files that the installed app is started with.

import { tabValue } from '../storage/store.ts';
import type { Intake } from './intake.ts';

declare global {
  interface Window {
    readonly launchQueue?: {
      setConsumer(consume: (launch: { files: readonly FileSystemFileHandle[] }) => void): void;
    };
  }
}

/** Holds the names of the files that this window was last launched with. */
const OPENED_KEY = 'proteosign-launched-files';
/** A repeated launch is already waiting when the page starts. One that comes later than this is the user's doing. */
const REPEAT_WITHIN_MS = 1000;

/** Before version 146, Chrome repeats a window's last launch at each reload, which must not open a second copy. */
export function openLaunchedFiles(intake: Pick<Intake, 'take'>): void {
  const [navigation] = performance.getEntriesByType('navigation') as (
    PerformanceNavigationTiming | undefined
  )[];
  const isRevisit = navigation?.type === 'reload' || navigation?.type === 'back_forward';
  let lastNames = isRevisit ? tabValue(OPENED_KEY) : null;
  setTimeout(() => (lastNames = null), REPEAT_WITHIN_MS);
  window.launchQueue?.setConsumer(({ files }) => {
    if (files.length === 0) return;
    // Compared by name, not by size or date: the user may have saved the project over its file since.
    const names = JSON.stringify(files.map(({ name }) => name));
    const isRepeat = names === lastNames;
    lastNames = null;
    if (isRepeat) return;
    void intake
      .take(() => Promise.all(files.map((handle) => handle.getFile())))
      .then(() => tabValue(OPENED_KEY, names));
  });
}
