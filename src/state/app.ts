// The page's state, put together in one place. Each part is given what it depends on.

import { Store } from '../storage/store.ts';
import { analysisWorker } from '../workers/clients.ts';
import { readInWorkers } from '../workers/read-in-workers.ts';
import { Analysis } from './analysis.ts';
import { Autosave } from './autosave.ts';
import { Downloads } from './downloads.ts';
import { Enrichment } from './enrichment.ts';
import { GeneSets } from './gene-sets.ts';
import { Guesses } from './guesses.ts';
import { Intake } from './intake.ts';
import { Persistence } from './persistence.ts';
import { ReadQueue } from './read-queue.ts';
import { Updates } from './updates.ts';
import { Workspace } from './workspace.ts';

export const store = new Store();
export const workspace = new Workspace();
export const autosave = new Autosave(workspace, store);
export const readQueue = new ReadQueue(workspace, readInWorkers);
export const analysis = new Analysis(workspace, analysisWorker(), readQueue);
export const guesses = new Guesses(workspace, analysis);
export const geneSets = new GeneSets(store, workspace);
export const enrichment = new Enrichment(workspace, analysis, geneSets);
export const downloads = new Downloads(workspace, analysis, enrichment);
export const intake = new Intake(workspace, readQueue, geneSets, autosave);
export const persistence = new Persistence(autosave, navigator.storage);
export const updates = new Updates();
