// The formats of all programs, and which of them a header belongs to.

import type { Program } from '../model/measurements.ts';
import type { Format } from './format.ts';
import { PROGRAMS } from './programs/index.ts';
import type { Header } from './table/header.ts';

export interface Recognised {
  readonly program: Program;
  readonly format: Format;
}

export const FORMATS: readonly Recognised[] = (Object.keys(PROGRAMS) as Program[]).flatMap((program) =>
  PROGRAMS[program].formats.map((format) => ({ program, format })),
);

export const byHeader = (header: Header): Recognised | undefined =>
  FORMATS.find(({ format }) => format.recognises(header));
