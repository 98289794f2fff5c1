import { constants } from 'node:fs';
import { chmod, copyFile, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type OutputFile, outputChunks } from '../core/table/output.ts';
import { type DiskFile, onDisk } from './files.ts';

/** Copy-on-write where the file system has it, and else the system's own copy. A copy would take over a read-only mode. */
function cloned(from: string, to: string): Promise<boolean> {
  return copyFile(from, to, constants.COPYFILE_FICLONE)
    .then(() => stat(dirname(to)))
    .then(({ mode }) => chmod(to, mode & 0o666))
    .then(
      () => true,
      () => false,
    );
}

/** Writes all files under temporary names first, so that a failure leaves what was there, even an input of the same name. */
export async function writeFiles(
  folder: string,
  files: readonly OutputFile[],
  onProgress?: (share: number) => void,
): Promise<void> {
  const written: [temporary: string, path: string][] = [];
  const byContent = new Map<OutputFile['content'], string>();
  try {
    for (const file of files) {
      const path = join(folder, file.path);
      const temporary = `${path}.${process.pid}.part`;
      await onDisk(dirname(path), async () => {
        await mkdir(dirname(path), { recursive: true });
        written.push([temporary, path]);
        const twin = byContent.get(file.content) ?? ((await file.original?.()) as DiskFile | undefined)?.path;
        byContent.set(file.content, temporary);
        if (twin && (await cloned(twin, temporary))) return;
        const handle = await open(temporary, 'w');
        try {
          for await (const chunk of outputChunks(file)) {
            onProgress?.((written.length - 1) / files.length);
            await handle.writeFile(chunk);
          }
        } finally {
          await handle.close();
        }
      });
    }
    for (const [temporary, path] of written) await onDisk(path, () => rename(temporary, path));
  } finally {
    await Promise.all(written.map(([temporary]) => rm(temporary, { force: true }).catch(() => undefined)));
  }
}
