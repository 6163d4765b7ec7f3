import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of an outside program. A test that lacks one fails, and says what to install. */
export function tool(name: string, debianPackage: string) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  const path = folders.map((folder) => join(folder, name)).find(existsSync);
  if (path) return path;
  throw new Error(`There is no ${name}. Install the Debian package ${debianPackage}.`);
}
