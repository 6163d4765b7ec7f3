/** As hours, minutes and seconds: 1:02:03. */
export function durationWords(durationS: number): string {
  const wholeS = Math.floor(durationS);
  const parts = [Math.floor(wholeS / 60) % 60, wholeS % 60].map((n) => String(n).padStart(2, '0'));
  return [Math.floor(wholeS / 3600), ...parts].join(':');
}
