// Raw files' names, as programs and sheets write them.

const EXTENSION = /(?<=.)\.(raw|d|wiff2?|mzml|mzxml|mgf|dia|htrms)(\.(gz|zip|dia))?$/i;

const withoutEndSlash = (name: string): string => name.replace(/[\\/]+$/, '');

export const isRawFileName = (name: string): boolean => EXTENSION.test(withoutEndSlash(name));

/** A raw file's name without folders or extension. */
export function rawFileStem(name: string): string {
  return withoutEndSlash(name)
    .replace(/^.*[\\/]/, '')
    .replace(EXTENSION, '');
}
