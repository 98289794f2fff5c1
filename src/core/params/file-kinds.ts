// Tells what each of the files that a user brings is for.

import { annotationKindOf } from '../enrichment/annotation-files.ts';
import { attempt } from '../problems.ts';
import type { ByteSource } from '../table/source.ts';

export type FileUse = 'data' | 'annotation';

/** What is nothing else counts as data, whose reader has the best advice on a wrong or damaged file. */
export async function useOf(source: ByteSource): Promise<FileUse> {
  const outcome = await attempt('Looking', async (): Promise<FileUse> =>
    (await annotationKindOf(source)) ? 'annotation' : 'data',
  );
  return outcome.ok ? outcome.value : 'data';
}
