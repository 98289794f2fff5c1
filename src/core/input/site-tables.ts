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

/** Beside a site table, all other files are its total proteome. Without one, all files are tested. */
export async function splitOffProteome<Source extends ByteSource>(
  files: readonly Source[],
): Promise<Record<'tested' | 'proteome', Source[]>> {
  const areSites = files.length > 1 ? await Promise.all(files.map(holdsSites)) : [];
  const proteome = areSites.includes(true) ? files.filter((_, at) => !areSites[at]) : [];
  return { tested: files.filter((file) => !proteome.includes(file)), proteome };
}
