// The ways to colour the parts, each with its legend.
'use strict';

/** @typedef {{colours: string[], heading: string, legend: [colour: string, text: string][]}} Colouring */

/** Those of the two parts of a finding. People who mix up red and green can tell them apart. */
const pairColours = ['#2f7de1', '#f0a81e'];

/**
 * @param {Part[]} parts
 * @returns {Colouring}
 */
function colouredByMaterial(parts) {
  const kinds = new Map(parts.map(({kind, colour}) => [kind, colour]));
  return {
    colours: parts.map(({colour}) => colour),
    heading: parts.some(({material}) => material !== null) ? 'Material' : 'Part',
    legend: [...kinds].map(([kind, colour]) => [colour, kind]),
  };
}

/**
 * Colours go by rank and not by value, as densities that differ by 0.25% must still look different.
 * @param {Part[]} parts
 * @returns {Colouring}
 */
function colouredByDensity(parts) {
  const ramp = ['#4b3d8f', '#3a76b5', '#2fa69a', '#7cc668', '#e6d655', '#fbf3d0'].map((hex) => new THREE.Color(hex));
  const unknown = '#b4b8bf';
  const densities = [...new Set(parts.flatMap(({density}) => density ?? []))].sort((a, b) => a - b);
  const colours = new Map(densities.map((density, rank) => {
    const along = (ramp.length - 1) * (densities.length > 1 ? rank / (densities.length - 1) : 0.5);
    const below = Math.min(Math.floor(along), ramp.length - 2);
    return [density, `#${ramp[below].clone().lerp(ramp[below + 1], along - below).getHexString()}`];
  }));
  /** @type {Colouring['legend']} */
  const legend = [...colours].reverse().map(([density, colour]) => [colour, String(density)]);
  if (parts.some(({density}) => density === null)) legend.push([unknown, 'unknown']);
  return {colours: parts.map(({density}) => colours.get(density ?? NaN) ?? unknown), heading: 'g/cm³', legend};
}

/**
 * All other parts are grey. The row of the finding is the legend.
 * @param {Part[]} parts
 * @param {number[][]} sides
 * @returns {Colouring}
 */
function colouredAsPair(parts, sides) {
  const colours = parts.map(() => '#aab0ba');
  sides.forEach((side, i) => side.forEach((part) => (colours[part] = pairColours[i])));
  return {colours, heading: '', legend: []};
}
