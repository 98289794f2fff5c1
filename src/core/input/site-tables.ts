// Tells site tables from the total proteome that comes with them, before either is read.

import { attempt } from '../../common/problems.ts';
import { DEFAULT_CHOICES } from '../model/reading.ts';
import { openSearchResult } from './recognise.ts';
import { withSites } from './sites/from-peptides.ts';
import type { ByteSource } from './table/source.ts';

/** Whether the file is read as sites without being asked to. A file that cannot be opened is not. */
export async function holdsSites(source: ByteSource): Promise<boolean> {
  const outcome = await attempt('Looking', async () => {
    const { table, format } = await openSearchResult(source, DEFAULT_CHOICES);
    const context = {
      ...table,
      fileName: source.name,
      choices: DEFAULT_CHOICES,
      surveyed: [],
      namesByPath: false,
    };
    return withSites(format.recipe(context), format, context).sites !== undefined;
  });
  return outcome.ok && outcome.value;
}
