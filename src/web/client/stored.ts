type Name = 'token' | 'theme' | 'trim' | 'sound';

/** A browser may refuse storage. What it is given then lasts as long as the page. */
const unstored = new Map<Name, string | undefined>();

export function recall(name: Name): string | undefined {
  if (unstored.has(name)) return unstored.get(name);
  try {
    return localStorage.getItem(`espar.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: Name, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(`espar.${name}`);
    else localStorage.setItem(`espar.${name}`, value);
  } catch {
    unstored.set(name, value);
  }
}
