/** The published winners of the search for gain. The count includes the driven rod. */
export const PUBLISHED_SEARCHES = [
  { elements: 5, gainDbi: 12.39, frontToBackDb: 7.59, radiusMm: 28.3 },
  { elements: 6, gainDbi: 12.93, frontToBackDb: 9.63, radiusMm: 36.1 },
  { elements: 7, gainDbi: 13.32, frontToBackDb: 7.85, radiusMm: 35.0 },
  { elements: 8, gainDbi: 13.69, frontToBackDb: 15.3, radiusMm: 40.0 },
  { elements: 9, gainDbi: 13.87, frontToBackDb: 11.2, radiusMm: 35.0 },
];
