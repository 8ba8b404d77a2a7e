// Makes the pieces of the page. Text from the deck goes in as text, never as markup.
'use strict';

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} colour */
function swatch(colour) {
  const element = make('span', {className: 'swatch'});
  element.style.background = colour;
  return element;
}

/** @type {(count: number, noun: string) => string} */
const countOf = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @type {(value: number) => string} */
const shortened = (value) => String(Number(value.toPrecision(6)));

/**
 * @param {Contents} contents
 * @param {Source} source
 * @param {string} [name]
 */
function quoteOf({files}, {file, line}, name) {
  const {name: path, lines} = files[file];
  const place = line === 0 ? path : `${path}:${line}`;
  const quoted = lines.filter(([number]) => number >= line - 1 && number <= line + 4).map(
      ([number, text]) => make('div', {className: number === line ? 'cause' : ''}, `${String(number).padStart(4)}  ${text}`));
  return make('div', {}, make('p', {className: 'faint'}, name ? `${name}, ${place}` : place),
              make('pre', {hidden: quoted.length === 0}, ...quoted));
}

/**
 * @param {Contents} contents
 * @param {Part} part
 */
function factsOf({unit}, part) {
  const facts = [['object', String(part.object)]];
  if (part.material !== null) facts.push(['material', part.material]);
  if (part.density !== null) facts.push(['density', `${part.density} g/cm³`]);
  facts.push(['volume', part.volume === null ? 'none' : `${shortened(part.volume)} ${unit}³`], ...part.tags);
  return tableOf(facts);
}

/** @param {string[][]} facts */
function tableOf(facts) {
  return make('dl', {hidden: facts.length === 0}, ...facts.flatMap(([key, value]) => [make('dt', {}, key), make('dd', {}, value)]));
}

/** @type {(part: Part) => (?string)[]} What a search finds it by. */
const wordsOf = ({name, material, tags}) => [name, material, ...tags.map(([key, value]) => `${key}=${value}`)];

/** @param {Colouring} colouring */
function legendOf({heading, legend}) {
  const most = 200;
  const rows = legend.slice(0, most).map(
      ([colour, text]) => make('div', {}, swatch(colour), make('span', {className: 'clipped'}, text)));
  if (legend.length > most) rows.push(make('div', {className: 'faint'}, `and ${legend.length - most} more`));
  return rows.length === 0 ? [] : [make('h2', {}, heading), ...rows];
}

/** A list that makes only the rows in sight, so any length is quick. */
class LongList {
  constructor() {
    this.frame = byId('list', HTMLElement);
    this.rows = byId('rows', HTMLElement);
    /** @type {number[]} */
    this.items = [];
    this.rowHeight = 1;
    /** @type {(item: number) => HTMLElement} */
    this.rowOf = () => make('div', {});
    this.frame.onscroll = () => this.refresh();
    new ResizeObserver(() => this.refresh()).observe(this.frame);
  }

  refresh() {
    const {frame, rowHeight} = this;
    this.rows.style.height = `${this.items.length * rowHeight}px`;
    const first = Math.floor(frame.scrollTop / rowHeight);
    this.rows.replaceChildren(...this.items.slice(first, first + frame.clientHeight / rowHeight + 2).map((item, i) => {
      const row = this.rowOf(item);
      Object.assign(row.style, {top: `${(first + i) * rowHeight}px`, height: `${rowHeight}px`});
      return row;
    }));
  }

  /** @param {number} item */
  reveal(item) {
    const top = this.items.indexOf(item) * this.rowHeight;
    const lowest = top + this.rowHeight - this.frame.clientHeight;
    if (top >= 0) this.frame.scrollTop = Math.min(top, Math.max(lowest, this.frame.scrollTop));
  }
}

/** @param {import('three').Camera} camera */
function drawAxes(camera) {
  const canvas = byId('axes', HTMLCanvasElement);
  const pen = canvas.getContext('2d');
  if (!pen) return;
  const middle = canvas.width / 2;
  pen.clearRect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, {lineWidth: 3, font: '24px system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle'});
  ['#b5483a', '#3c8a4b', '#3569b5'].forEach((colour, axis) => {
    const {x, y} = new THREE.Vector3().setComponent(axis, 1).transformDirection(camera.matrixWorldInverse);
    pen.strokeStyle = pen.fillStyle = colour;
    pen.stroke(new Path2D(`M${middle} ${middle}l${55 * x} ${-55 * y}`));
    pen.fillText('xyz'[axis], middle + 72 * x, middle - 72 * y);
  });
}
