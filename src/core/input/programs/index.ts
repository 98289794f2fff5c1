// The one list of programs. The first that recognises a header counts.

import type { Program } from '../../model/measurements.ts';
import type { SearchProgram } from '../format.ts';
import { diann } from './diann/index.ts';
import { fragPipe } from './fragpipe/index.ts';
import { maxQuant } from './maxquant/index.ts';
import { msstats } from './msstats.ts';
import { perseus } from './perseus.ts';
import { plainTable } from './plain-table/index.ts';
import { proteomeDiscoverer } from './proteome-discoverer/index.ts';
import { sage } from './sage.ts';
import { spectronaut } from './spectronaut/index.ts';

export const PROGRAMS = {
  MQ: maxQuant,
  PD: proteomeDiscoverer,
  DIANN: diann,
  FragPipe: fragPipe,
  Spectronaut: spectronaut,
  Sage: sage,
  MSstats: msstats,
  Perseus: perseus,
  Table: plainTable,
} satisfies Record<Program, SearchProgram>;

export const PROGRAM_NAMES = Object.fromEntries(
  Object.entries(PROGRAMS).map(([program, { name }]) => [program, name]),
) as Record<Program, string>;
