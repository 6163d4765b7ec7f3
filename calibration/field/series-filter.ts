// Filters along a series, whose entries may be rows of `width` numbers.

/** The share of the present entry, and then of each one before it. */
export type Filter = readonly number[];

/** Shorter than the series by the filter's length less one. */
export function convolved(series: Float64Array, filter: Filter, width = 1): Float64Array {
  const lead = (filter.length - 1) * width;
  const result = new Float64Array(Math.max(series.length - lead, 0));
  filter.forEach((share, k) => {
    if (share === 0) return;
    for (let i = 0, from = lead - k * width; i < result.length; i++)
      result[i] += share * series[from + i];
  });
  return result;
}

/** A running average, from 0. */
export function averaged(series: Float64Array, weight: number, width = 1): Float64Array {
  if (weight === 1) return series;
  const result = new Float64Array(series.length);
  for (let i = 0; i < series.length; i++)
    result[i] = weight * series[i] + (i < width ? 0 : (1 - weight) * result[i - width]);
  return result;
}

/** Less the mean of the entries. */
export function centred(series: Float64Array, width = 1): Float64Array {
  const [means, count] = [new Float64Array(width), series.length / width];
  for (let i = 0; i < series.length; i++) means[i % width] += series[i] / count;
  return series.map((value, i) => value - means[i % width]);
}
