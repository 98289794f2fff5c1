// Asks the browser not to evict the projects when it is short of space, once there is one to keep.

import type { Autosave } from './autosave.ts';
import { Stateful } from './observable.ts';

type PersistenceState = 'unasked' | 'asking' | 'granted' | 'refused';

export class Persistence extends Stateful<PersistenceState> {
  state: PersistenceState = 'unasked';

  /** Without HTTPS the browser has no `navigator.storage`, which counts as a refusal. */
  constructor(
    autosave: Pick<Autosave, 'subscribe' | 'state'>,
    storage?: Pick<StorageManager, 'persist' | 'persisted'>,
  ) {
    super();
    const request = async (): Promise<boolean> =>
      Boolean((await storage?.persisted()) || (await storage?.persist()));
    autosave.subscribe(() => {
      if (autosave.state.kind !== 'saved' || this.state !== 'unasked') return;
      this.state = 'asking';
      void request()
        .catch(() => false)
        .then((isGranted) => this.setState(isGranted ? 'granted' : 'refused'));
    });
  }
}
