/** Weighted least squares, H·x = g, summed a row at a time. Only the lower triangle of H is kept. */
export class NormalEquations {
  readonly #matrix: Float64Array;
  readonly #vector: Float64Array;
  readonly #work: Float64Array;

  constructor(readonly size: number) {
    this.#matrix = new Float64Array((size * (size + 1)) / 2);
    this.#vector = new Float64Array(size);
    this.#work = new Float64Array(size);
  }

  copy(other: NormalEquations): void {
    this.#matrix.set(other.#matrix);
    this.#vector.set(other.#vector);
  }

  fade(share: number): void {
    for (const terms of [this.#matrix, this.#vector])
      for (let i = 0; i < terms.length; i++) terms[i] *= share;
  }

  /** The equation row·x = target. */
  add(row: Float64Array, target: number, weight: number): void {
    const matrix = this.#matrix;
    for (let i = 0, at = 0; i < row.length; i++) {
      const weighted = weight * row[i];
      this.#vector[i] += weighted * target;
      for (let j = 0; j <= i; j++) matrix[at++] += weighted * row[j];
    }
  }

  /** The same for many, with their rows end to end. Four at a time take half as long, as H is read less often. */
  addRows(rows: Float64Array, targets: Float64Array, weights: Float64Array): void {
    const [{ size }, matrix, vector] = [this, this.#matrix, this.#vector];
    let n = 0;
    for (; n + 4 <= targets.length; n += 4) {
      const a = n * size;
      const b = a + size;
      const c = b + size;
      const d = c + size;
      for (let i = 0, at = 0; i < size; at += ++i) {
        const ofA = weights[n] * rows[a + i];
        const ofB = weights[n + 1] * rows[b + i];
        const ofC = weights[n + 2] * rows[c + i];
        const ofD = weights[n + 3] * rows[d + i];
        if (ofA === 0 && ofB === 0 && ofC === 0 && ofD === 0) continue;
        vector[i] +=
          ofA * targets[n] + ofB * targets[n + 1] + ofC * targets[n + 2] + ofD * targets[n + 3];
        for (let j = 0; j <= i; j++) {
          matrix[at + j] +=
            ofA * rows[a + j] + ofB * rows[b + j] + ofC * rows[c + j] + ofD * rows[d + j];
        }
      }
    }
    for (; n < targets.length; n++)
      this.add(rows.subarray(n * size, (n + 1) * size), targets[n], weights[n]);
  }

  /** The r.m.s. of H's diagonal. */
  get typical(): number {
    let squares = 0;
    for (let i = 0; i < this.size; i++) squares += this.#matrix[(i * (i + 3)) / 2] ** 2;
    return Math.sqrt(squares / this.size);
  }

  addPrior(means: Float64Array, weights: Float64Array): void {
    for (let i = 0; i < this.size; i++) {
      this.#matrix[(i * (i + 3)) / 2] += weights[i];
      this.#vector[i] += weights[i] * means[i];
    }
  }

  /** The weighted sum of squares, but for a constant. */
  costAt(x: Float64Array): number {
    const matrix = this.#matrix;
    let cost = 0;
    for (let i = 0, at = 0; i < x.length; i++) {
      let left = -this.#vector[i];
      for (let j = 0; j < i; j++) left += matrix[at++] * x[j];
      cost += x[i] * (2 * left + matrix[at++] * x[i]);
    }
    return cost;
  }

  /** By Cholesky's method. H is left as its factor, for {@link varianceAlong}. */
  solve(): Float64Array {
    const matrix = this.#matrix;
    for (let i = 0, row = 0; i < this.size; row += ++i) {
      for (let j = 0, other = 0; j <= i; other += ++j) {
        let entry = matrix[row + j];
        for (let k = 0; k < j; k++) entry -= matrix[row + k] * matrix[other + k];
        matrix[row + j] = j < i ? entry / matrix[other + j] : Math.sqrt(Math.max(entry, 1e-9));
      }
    }
    return this.scaled(this.#forward(this.#vector));
  }

  /** L⁻ᵀ·z, once solved. For standard normal z, its covariance is H⁻¹. */
  scaled(z: Float64Array): Float64Array {
    const [matrix, x] = [this.#matrix, z.slice()];
    for (let i = this.size - 1; i >= 0; i--) {
      const row = (i * (i + 1)) / 2;
      x[i] /= matrix[row + i];
      for (let k = 0; k < i; k++) x[k] -= matrix[row + k] * x[i];
    }
    return x;
  }

  /** rowᵀ·H⁻¹·row, once solved. */
  varianceAlong(row: Float64Array): number {
    const y = this.#forward(row);
    let variance = 0;
    for (let i = 0; i < y.length; i++) variance += y[i] * y[i];
    return variance;
  }

  #forward(b: Float64Array): Float64Array {
    const [matrix, y] = [this.#matrix, this.#work];
    for (let i = 0, at = 0; i < b.length; i++) {
      let rest = b[i];
      for (let k = 0; k < i; k++) rest -= matrix[at++] * y[k];
      y[i] = rest / matrix[at++];
    }
    return y;
  }
}
