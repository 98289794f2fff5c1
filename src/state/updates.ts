// Installs the service worker and offers, but never forces, a new version.

import type { Workbox } from 'workbox-window';
import { Stateful } from './observable.ts';

/** `waiting`: a new version is ready to install. `replaced`: another tab has installed it, so this one must reload. */
type UpdateState = 'current' | 'waiting' | 'replaced';

export class Updates extends Stateful<UpdateState> {
  isOfflineReady = false;
  state: UpdateState = 'current';
  private workbox?: Workbox;
  private isAccepted = false;

  async register(): Promise<void> {
    if (!('serviceWorker' in navigator) || import.meta.env.DEV) return;
    const { Workbox } = await import('workbox-window');
    const workbox = (this.workbox = new Workbox('./service-worker.js'));
    let hadController = navigator.serviceWorker.controller !== null;
    workbox.addEventListener('waiting', () => this.setState('waiting'));
    workbox.addEventListener('controlling', () => {
      if (this.isAccepted) location.reload();
      else if (hadController) this.setState('replaced');
      hadController = true;
    });
    await workbox.register();
    await navigator.serviceWorker.ready;
    this.isOfflineReady = true;
    this.notify();
  }

  accept(): void {
    this.isAccepted = true;
    if (this.state === 'waiting') this.workbox?.messageSkipWaiting();
    else location.reload();
  }

  dismiss(): void {
    this.setState('current');
  }
}
