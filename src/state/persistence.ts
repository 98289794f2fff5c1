// Asks the browser not to evict the projects when it is short of space, once there is one to keep.

import type { Autosave } from './autosave.ts';
import { Observable } from './observable.ts';

export class Persistence extends Observable {
  state: 'unasked' | 'asking' | 'granted' | 'refused' = 'unasked';

  /** Without HTTPS there is no `storage`, which is a refusal too. */
  constructor(
    autosave: Pick<Autosave, 'subscribe' | 'state'>,
    storage?: Pick<StorageManager, 'persist' | 'persisted'>,
  ) {
    super();
    const ask = async (): Promise<boolean> =>
      Boolean((await storage?.persisted()) || (await storage?.persist()));
    autosave.subscribe(() => {
      if (autosave.state.kind !== 'saved' || this.state !== 'unasked') return;
      this.state = 'asking';
      void ask()
        .catch(() => false)
        .then((isGranted) => {
          this.state = isGranted ? 'granted' : 'refused';
          this.notify();
        });
    });
  }
}
