// Reads what writer.cpp has packed into the page, and sets the forms down as one mesh.
'use strict';

/**
 * @typedef {{file: number, line: number}} Source
 * @typedef {{form: number, origin: number[], axes: number[][]}} Placed
 * @typedef {{
 *   name: string, object: number, source: Source, material: ?string, density: ?number, kind: string,
 *   colour: string, volume: ?number, tags: [string, string][], placed: ?Placed, lines: number[][][]
 * }} Part
 * @typedef {{
 *   rule: string, severity: string, message: string, advice: string, parts: string[],
 *   sources: Source[], point: ?number[], placed: ?Placed, id: string, status: string, depth: ?number,
 *   isThrough: boolean, distance: ?number, volume: ?number, nearest: number[][], size: number
 * }} Finding
 * @typedef {{points: Float32Array, normals: Int8Array, triangles: Uint32Array, edges: Uint32Array}} Form
 * @typedef {{
 *   title: string, unit: string, parts: Part[], findings: ?Finding[],
 *   files: {name: string, lines: [number, string][]}[], forms: Form[]
 * }} Contents
 * @typedef {{placed: ?Placed, lines: number[][][], volume: ?number}} Thing
 */

/**
 * @param {string} base64
 * @returns {Promise<Contents>}
 */
async function unpack(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  const buffer = await new Response(stream).arrayBuffer();

  let at = 0;
  /** @type {(words: number) => number} */
  const take = (words) => (at += 4 * words) - 4 * words;
  const [size] = new Uint32Array(buffer, take(1), 1);
  const contents = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, take(size / 4), size)));
  contents.forms = [];
  while (at < buffer.byteLength) {
    const [points, triangles, edges] = new Uint32Array(buffer, take(3), 3);
    contents.forms.push({
      points: new Float32Array(buffer, take(3 * points), 3 * points),
      normals: new Int8Array(buffer, take(points), 4 * points),
      triangles: new Uint32Array(buffer, take(3 * triangles), 3 * triangles),
      edges: new Uint32Array(buffer, take(2 * edges), 2 * edges),
    });
  }
  return contents;
}

/** @type {(numbers: ArrayLike<number>, at?: number) => Vector3} */
const vectorOf = (numbers, at = 0) => new THREE.Vector3().fromArray(numbers, at);

/** Many things in shared arrays, so that they are drawn in one call. */
class Batch {
  /**
   * @param {Thing[]} things
   * @param {Form[]} forms
   * @param {Vector3} centre is taken off all points, which then keep their digits in single precision.
   * @param {number} firstNumber is what the shader knows the first thing by.
   */
  constructor(things, forms, centre, firstNumber) {
    let [points, corners, ends] = [0, 0, 0];
    for (const {placed, lines, volume} of things) {
      const form = placed && forms[placed.form];
      const linePoints = lines.reduce((sum, line) => sum + line.length, 0);
      points += (form ? form.points.length / 3 : 0) + linePoints;
      corners += form ? form.triangles.length * (volume === null ? 2 : 1) : 0;
      ends += (form ? form.edges.length : 0) + 2 * (linePoints - lines.length);
    }
    this.points = new Float32Array(3 * points);
    this.normals = new Int8Array(4 * points);
    this.owners = new Float32Array(points);
    this.triangles = new Uint32Array(corners);
    this.edges = new Uint32Array(ends);
    this.used = {points: 0, corners: 0, ends: 0};

    /** For each thing, its stretch of `triangles` and a box around it. */
    this.pieces = things.map(({placed, lines, volume}, i) => {
      const start = {...this.used};
      if (placed) this.addForm(forms[placed.form], placed, centre, volume === null);
      for (const line of lines) this.addLine(line, centre);
      this.owners.fill(firstNumber + i, start.points, this.used.points);
      const box = new THREE.Box3().setFromArray(this.points.subarray(3 * start.points, 3 * this.used.points));
      return {first: start.corners, end: this.used.corners, box};
    });
  }

  /**
   * @param {Form} form
   * @param {Placed} placed
   * @param {Vector3} centre
   * @param {boolean} isTwoSided
   */
  addForm(form, placed, centre, isTwoSided) {
    const [x, y, z] = placed.axes.map((axis) => vectorOf(axis));
    const matrix = new THREE.Matrix4().makeBasis(x, y, z).setPosition(vectorOf(placed.origin).sub(centre));
    const [u, v, w] = [x, y, z].map((axis) => axis.clone().divideScalar(axis.lengthSq()));
    const normalMatrix = new THREE.Matrix4().makeBasis(u, v, w);
    const first = this.used.points;
    const vector = new THREE.Vector3();
    for (let i = 0; 3 * i < form.points.length; ++i, ++this.used.points) {
      vector.fromArray(form.points, 3 * i).applyMatrix4(matrix).toArray(this.points, 3 * (first + i));
      vector.fromArray(form.normals, 4 * i).transformDirection(normalMatrix).multiplyScalar(127).round();
      vector.toArray(this.normals, 4 * (first + i));
    }
    const count = form.triangles.length;
    for (let i = 0; i < count; ++i) this.triangles[this.used.corners++] = first + form.triangles[i];
    for (let i = count - 1; isTwoSided && i >= 0; --i) this.triangles[this.used.corners++] = first + form.triangles[i];
    for (const end of form.edges) this.edges[this.used.ends++] = first + end;
  }

  /**
   * @param {number[][]} line
   * @param {Vector3} centre
   */
  addLine(line, centre) {
    line.forEach((point, i) => {
      const number = this.used.points++;
      vectorOf(point).sub(centre).toArray(this.points, 3 * number);
      if (i === 0) return;
      this.edges.set([number - 1, number], this.used.ends);
      this.used.ends += 2;
    });
  }
}
