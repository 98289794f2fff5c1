// An ESLint rule against import cycles. Those of the usual plugins pass over imports of types.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** @param {string} file @param {string} text */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.ts$/.test(fileName))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName), pos }))
    .filter(({ target }) => existsSync(target));
}

/** Each file's imports, with the text that they were found in. @type {Map<string, { text: string, targets: string[] }>} */
const known = new Map();

/** @param {string} file */
function targetsOf(file) {
  const text = readFileSync(file, 'utf8');
  if (known.get(file)?.text !== text)
    known.set(file, { text, targets: importsIn(file, text).map(({ target }) => target) });
  return known.get(file)?.targets ?? [];
}

/**
 * A chain of imports from `file` to `goal`, if there is one that avoids the files already seen.
 * @type {(file: string, goal: string, seen: Set<string>) => string[] | undefined}
 */
function chain(file, goal, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const target of targetsOf(file)) {
    const rest = chain(target, goal, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCycles = {
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const seen = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const cycle = chain(target, filename, seen)?.map((file) => relative(dirname(filename), file));
        if (cycle)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `Import cycle: ${cycle.join(' → ')}`,
          });
      }
    },
  }),
};
