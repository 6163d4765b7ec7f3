import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { recall, remember } from './client/stored.js';
import { Icon } from './parts/icon.js';

const deviceIsDark = matchMedia('(prefers-color-scheme: dark)');
const deviceTheme = (): string => (deviceIsDark.matches ? 'night' : 'day');
const wantedTheme = (): string => recall('theme') ?? deviceTheme();

/** The page follows the device, unless the operator has chosen the other theme. */
export function ThemeSwitch(): JSX.Element {
  const [theme, setTheme] = useState(wantedTheme);
  useLayoutEffect(() => deviceIsDark.addEventListener('change', () => setTheme(wantedTheme())), []);
  useLayoutEffect(() => document.documentElement.setAttribute('data-theme', theme), [theme]);
  const other = theme === 'night' ? 'day' : 'night';
  const label = `Switch to ${other} colours`;
  const choose = (): void => {
    remember('theme', other === deviceTheme() ? undefined : other);
    setTheme(other);
  };
  return (
    <button type="button" class="bare theme" aria-label={label} title={label} onClick={choose}>
      <Icon name={other} />
    </button>
  );
}
