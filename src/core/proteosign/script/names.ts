// Names as ProteoSign's script can take them. It uses them as unanchored patterns, and conditions as R names too.

/**
 * `Condition1`, `Condition2`… in the order given, all of one length so that none holds another. None of the user's
 * text is kept, because the script finds its own columns by parts of their names, which a condition could have too.
 */
export function scriptNames(conditions: readonly string[]): string[] {
  const digits = String(conditions.length).length;
  return conditions.map((_, at) => `Condition${String(at + 1).padStart(digits, '0')}`);
}

/** A pattern that finds this raw file and none of the others: its name, if that does. */
export function rawFilePattern(name: string, allNames: readonly string[]): string {
  const asItIs = /^[\w .-]+$/.test(name) && /\D/.test(name) ? new RegExp(name) : undefined;
  if (asItIs && !allNames.some((other) => other !== name && asItIs.test(other))) return name;
  // Brackets and full stops stand in for escapes, because R's table reader would take a backslash for its own.
  const literal = name.replace(/[.()[\]{}*+?$|]/g, '[$&]').replace(/[\\^]/g, '.');
  // R reads a column of numbers without their leading zeros.
  return `^${literal.replace(/^0+(?=\d+$)/, '0*')}$`;
}
