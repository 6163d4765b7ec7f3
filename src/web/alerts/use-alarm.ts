import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { playAlarm, whenSoundIsAllowed } from '../client/sound.js';
import { recall, remember } from '../client/stored.js';

export interface Alarm {
  readonly isMuted: boolean;
  /** A browser plays nothing until the page has been touched. */
  readonly isAllowed: boolean;
  readonly setMuted: (isMuted: boolean) => void;
  /** Silences the present alarms. A new one, or one of these that comes again, sounds. */
  readonly acknowledge: () => void;
}

export function useAlarm(titles: readonly string[]): Alarm {
  const [isMuted, setMuted] = useState(recall('sound') === 'muted');
  const [isAllowed, setAllowed] = useState(false);
  const [acknowledged, setAcknowledged] = useState<readonly string[]>([]);
  useEffect(() => whenSoundIsAllowed(() => setAllowed(true)), []);
  // Not plain effects, which wait for a frame that a hidden tab never draws.
  useLayoutEffect(
    () => setAcknowledged((was) => was.filter((title) => titles.includes(title))),
    [titles.join()],
  );
  const isSounding = isAllowed && !isMuted && titles.some((one) => !acknowledged.includes(one));
  useLayoutEffect(() => (isSounding ? playAlarm() : undefined), [isSounding]);
  return {
    isMuted,
    isAllowed,
    setMuted(is) {
      remember('sound', is ? 'muted' : undefined);
      setMuted(is);
    },
    acknowledge: () => setAcknowledged(titles),
  };
}
