// Closes the solids where a plane cuts them.
'use strict';

/**
 * A stretch of an outline in the plane, from its lower end to its higher. `sense` is 1 or -1 by the
 * way that it runs.
 * @typedef {{u0: number, v0: number, u1: number, v1: number, sense: number}} Stretch
 */

/**
 * @param {Batch} batch
 * @param {{first: number, end: number}} piece
 * @param {number} axis
 * @param {number} place
 * @returns {Stretch[]}
 */
function outlineOf({points, triangles}, {first, end}, axis, place) {
  /** @type {(vertex: number) => number} */
  const height = (vertex) => points[3 * vertex + axis] - place;
  /** @type {(below: number, above: number) => number[]} */
  const crossing = (below, above) => [1, 2].map((step) => {
    const [from, to] = [below, above].map((vertex) => points[3 * vertex + (axis + step) % 3]);
    return from + height(below) / (height(below) - height(above)) * (to - from);
  });

  const outline = [];
  for (let at = first; at < end; at += 3) {
    let start = null;
    let stop = null;
    for (let i = 0; i < 3; ++i) {
      const from = triangles[at + i];
      const to = triangles[at + (i + 1) % 3];
      if (height(from) <= 0 && height(to) > 0) start = crossing(from, to);
      if (height(from) > 0 && height(to) <= 0) stop = crossing(to, from);
    }
    if (!start || !stop) continue;
    const sense = start[1] < stop[1] ? 1 : -1;
    const [[u0, v0], [u1, v1]] = sense > 0 ? [start, stop] : [stop, start];
    outline.push({u0, v0, u1, v1, sense});
  }
  return outline;
}

/** @typedef {{v: number, left: number, right: number}} Level One of the two level sides of a trapezoid. */

/**
 * Sweeps upward and covers what the outline winds around. That needs no loops to be traced, so holes
 * and solids that touch themselves are no special case.
 * @param {Stretch[]} outline
 * @returns {[bottom: Level, top: Level][]}
 */
function trapezoidsIn(outline) {
  /** @type {[Level, Level][]} */
  const trapezoids = [];
  /** @type {(stretch: Stretch, v: number) => number} */
  const across = ({u0, v0, u1, v1}, v) => (v === v1 ? u1 : u0 + (v - v0) / (v1 - v0) * (u1 - u0));
  const levels = [...new Set(outline.flatMap(({v0, v1}) => [v0, v1]))].sort((a, b) => a - b);
  const waiting = [...outline].sort((a, b) => b.v0 - a.v0);
  /** @type {Stretch[]} */
  let active = [];
  /** @type {Map<Stretch, {right: Stretch, since: number}>} By its left side. */
  let open = new Map();

  levels.forEach((level, i) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].v0 <= level) active.push(...waiting.splice(-1));
    const middle = (level + levels[i + 1]) / 2;
    active = active.filter(({v1}) => v1 > level).sort((a, b) => across(a, middle) - across(b, middle));

    const next = new Map();
    let winding = 0;
    let left = active[0];
    for (const stretch of active) {
      if (winding === 0) left = stretch;
      winding += stretch.sense;
      if (winding !== 0) continue;
      const before = open.get(left);
      next.set(left, before?.right === stretch ? before : {right: stretch, since: level});
    }
    open.forEach((trapezoid, side) => {
      if (next.get(side) === trapezoid) return;
      const {right, since} = trapezoid;
      /** @type {(v: number) => Level} */
      const levelAt = (v) => ({v, left: across(side, v), right: across(right, v)});
      trapezoids.push([levelAt(since), levelAt(level)]);
    });
    open = next;
  });
  return trapezoids;
}

/**
 * Each trapezoid also gets the corners of its neighbours, or specks of light would show between them.
 * @param {Stretch[]} outline
 * @param {(corners: number[][]) => void} addTriangle gets them anticlockwise.
 */
function fillOutline(outline, addTriangle) {
  const trapezoids = trapezoidsIn(outline);
  /** @type {Map<number, number[]>} */
  const corners = new Map();
  for (const {v, left, right} of trapezoids.flat()) corners.set(v, [...corners.get(v) ?? [], left, right]);
  for (const trapezoid of trapezoids) {
    const [bottom, top] = trapezoid.map(({v, left, right}) => {
      const between = (corners.get(v) ?? []).filter((u) => u > left && u < right).sort((a, b) => a - b);
      return [left, ...between, right].map((u) => [u, v]);
    });
    for (let i = 1; i < bottom.length; ++i) addTriangle([bottom[i - 1], bottom[i], top[0]]);
    for (let i = 1; i < top.length; ++i) addTriangle([top[i], top[i - 1], bottom[bottom.length - 1]]);
  }
}

/**
 * @param {Batch} batch
 * @param {Part[]} parts
 * @param {{axis: number, place: number, side: number}} cut `side` is the way that the caps face.
 * @returns {Drawable}
 */
function capsOf(batch, parts, {axis, place, side}) {
  /** @type {Record<'points' | 'owners' | 'triangles' | 'edges', number[]>} */
  const caps = {points: [], owners: [], triangles: [], edges: []};
  batch.pieces.forEach((piece, owner) => {
    const {min, max} = piece.box;
    if (parts[owner].volume === null || min.getComponent(axis) > place || max.getComponent(axis) < place) return;
    /** @type {(corner: number[]) => number} */
    const add = ([u, v]) => {
      caps.points.push(...[[place, u, v], [v, place, u], [u, v, place]][axis]);
      return caps.owners.push(owner) - 1;
    };
    const outline = outlineOf(batch, piece, axis, place);
    for (const {u0, v0, u1, v1} of outline) caps.edges.push(add([u0, v0]), add([u1, v1]));
    fillOutline(outline, (corners) => caps.triangles.push(...(side > 0 ? corners : corners.reverse()).map(add)));
  });
  // The fourth number of a normal tells the shader that this is a cap.
  const normal = [0, 1, 2, 3].map((k) => (k === axis || k === 3 ? 127 : 0));
  return {
    points: new Float32Array(caps.points),
    normals: Int8Array.from({length: 4 * caps.owners.length}, (_, i) => normal[i % 4]),
    owners: new Float32Array(caps.owners),
    triangles: new Uint32Array(caps.triangles),
    edges: new Uint32Array(caps.edges),
  };
}
