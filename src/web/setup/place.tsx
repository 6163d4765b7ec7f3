import type { JSX } from 'preact';
import { roundTo } from '../../../common/numbers.js';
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
      min={-90}
      max={90}
      required
    />
    <NumberField
      label={labels[1]}
      name="longitude"
      value={shortened(place?.longitudeDeg)}
      min={-180}
      max={180}
      required
    />
  </>
);

/** Both fields are required, so the browser sends no form without them. */
export const placeIn = (filled: Filled): Place => ({
  latitudeDeg: filled.number('latitude') ?? NaN,
  longitudeDeg: filled.number('longitude') ?? NaN,
});
