// Names for conditions that ProteoSign's script can take: it uses them as R names, and as unanchored patterns.

const R_KEYWORDS =
  /^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+_|T|F)$/;

function syntactic(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replaceAll('+', 'plus')
    .replace(/[^A-Za-z\d._]+/g, '_')
    .replace(/^[._]+|_+$/g, '');
  if (R_KEYWORDS.test(plain)) return `${plain}_x`;
  return /^[A-Za-z]/.test(plain) ? plain : `X${plain}`;
}

const findsAnother = (names: readonly string[], at: number): boolean =>
  names.some((other, index) => index !== at && new RegExp(names[at]).test(other));

/** In the order given. A name that is fit stays as it is. */
export function scriptNames(conditions: readonly string[]): string[] {
  const plain = conditions.map(syntactic);
  const numberOf = (at: number): string => String(at + 1).padStart(String(plain.length).length, '0');
  const marked = plain.map((name, at) => (findsAnother(plain, at) ? `${name}_c${numberOf(at)}` : name));
  return marked.some((_, at) => findsAnother(marked, at))
    ? plain.map((_, at) => `Condition${numberOf(at)}`)
    : marked;
}
