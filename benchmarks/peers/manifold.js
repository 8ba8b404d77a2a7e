// Takes from each mesh of a folder (0.off, 1.off, ...) the later ones whose boxes meet it, by npm's
// manifold-3d. Prints the seconds that the booleans took, and how many of them were refused.
'use strict';
const fs = require('fs');
const path = require('path');

/** @typedef {{min: number[], max: number[]}} Box */
/** @typedef {{boundingBox(): Box, status(): string}} Solid */

/**
 * @param {string} file
 * @returns {{numProp: number, vertProperties: Float32Array, triVerts: Uint32Array}}
 */
function readMesh(file) {
  const numbers = fs.readFileSync(file, 'utf8').trim().split(/\s+/).slice(1).map(Number);
  const end = 3 + 3 * numbers[0];
  return {
    numProp: 3,
    vertProperties: new Float32Array(numbers.slice(3, end)),
    triVerts: new Uint32Array(numbers.slice(end).filter((_, i) => i % 4 !== 0)),
  };
}

/** @type {(a: Box, b: Box) => boolean} */
const meet = (a, b) => [0, 1, 2].every((k) => a.min[k] <= b.max[k] && b.min[k] <= a.max[k]);

/** @param {string} folder */
async function subtractAll(folder) {
  const library = await (await import(`${process.env.NODE_PATH}/manifold-3d/manifold.js`)).default();
  library.setup();
  /** @type {Solid[]} */
  const solids = fs.readdirSync(folder).map(
      (_, i) => new library.Manifold(new library.Mesh(readMesh(path.join(folder, `${i}.off`)))));
  const boxes = solids.map((solid) => solid.boundingBox());

  const start = performance.now();
  let refused = 0;
  solids.forEach((solid, i) => {
    const later = solids.filter((_, j) => j > i && meet(boxes[i], boxes[j]));
    if (later.length === 0) return;
    const rest = library.Manifold.difference([solid, ...later]);
    // Booleans are lazy until something is asked of them.
    if (rest.status() !== 'NoError') ++refused;
    rest.delete();
  });
  console.log((performance.now() - start) / 1000, refused);
}

subtractAll(process.argv[2]).catch(() => process.exit(3));
