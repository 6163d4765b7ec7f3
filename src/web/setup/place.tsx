import type { JSX } from 'preact';
import { roundTo } from '../../../common/numbers.js';
import { readCoordinate, readPlace } from '../../../common/typed/place.js';
import type { Place } from '../../server/api-types.js';
import { NumberField, type Filled } from '../parts/form.js';

interface PlaceProps {
  readonly labels: readonly [latitude: string, longitude: string];
  readonly place: Record<keyof Place, number | null> | null;
}

/** About a centimetre. */
const shortened = (deg: number | null = null): number | null => deg && roundTo(deg, 7);

export const PlaceFields = ({ labels, place }: PlaceProps): JSX.Element => (
  <>
    <NumberField
      label={labels[0]}
      name="latitude"
      value={shortened(place?.latitudeDeg)}
      as={(text) => readCoordinate(text, 'latitude')}
      needsKeyboard
      required
    />
    <NumberField
      label={labels[1]}
      name="longitude"
      value={shortened(place?.longitudeDeg)}
      as={(text) => readCoordinate(text, 'longitude')}
      needsKeyboard
    />
  </>
);

function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** From the two fields, unless the first holds no latitude but a whole place, as pasted. */
export function placeIn(filled: Filled): Place {
  const [first = '', second = ''] = [filled.text('latitude'), filled.text('longitude')];
  const isLatitude = unlessRefused(() => readCoordinate(first, 'latitude')) !== undefined;
  const pasted = isLatitude ? undefined : unlessRefused(() => readPlace(first));
  return pasted ?? readPlace(`${first};${second}`);
}
