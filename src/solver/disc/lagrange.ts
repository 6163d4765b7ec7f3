/** At x, the polynomials that are each 1 at one node and 0 at the others. */
export function lagrangeValues(nodes: readonly number[], x: number): Float64Array {
  const values = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    let product = 1;
    for (let j = 0; j < nodes.length; j++) {
      if (j !== i) product *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
    values[i] = product;
  }
  return values;
}

/** The slopes at x of the same polynomials, by the product rule. */
export function lagrangeSlopes(nodes: readonly number[], x: number): Float64Array {
  return Float64Array.from(nodes, (own, i) => {
    let product = 1;
    let slope = 0;
    nodes.forEach((node, j) => {
      if (j === i) return;
      slope = (slope * (x - node) + product) / (own - node);
      product *= (x - node) / (own - node);
    });
    return slope;
  });
}
