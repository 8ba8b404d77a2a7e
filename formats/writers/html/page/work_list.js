// The findings as a list to work through: sorted, filtered and grouped.
'use strict';

/**
 * @typedef {{name: string, findings: number[], isOpen: boolean}} Group
 * @typedef {{group: Group, finding: ?number}} Row A heading has no finding.
 */

const byName = new Intl.Collator('en', {numeric: true}).compare;

class WorkList {
  /**
   * @param {Contents} contents
   * @param {(name: string) => Part | undefined} partNamed
   * @param {(finding: number) => void} choose
   */
  constructor({findings, parts, unit}, partNamed, choose) {
    this.findings = findings ?? [];
    this.unit = unit;
    this.partNamed = partNamed;
    this.choose = choose;
    this.frame = byId('work-list', HTMLElement);
    this.sort = byId('sort', HTMLSelectElement);
    this.grouping = byId('group', HTMLSelectElement);
    this.kind = byId('kind', HTMLSelectElement);
    this.leastDepth = byId('least-depth', HTMLInputElement);
    /** @type {(texts: (?string)[]) => boolean} */
    this.matches = () => true;
    /** @type {Group[]} */
    this.groups = [];
    /** @type {Row[]} */
    this.rows = [];
    /** @type {?Row} */
    this.chosen = null;

    const kinds = [...new Set(this.findings.flatMap(kindsOf))].sort(byName);
    this.kind.append(...kinds.map((kind) => new Option(kind, kind)));
    const keys = new Set(parts.flatMap(({tags}) => tags.map(([key]) => key)));
    this.grouping.append(...[...keys].slice(0, 30).map((key) => new Option(`tag ${key}`, `=${key}`)));
    byId('depth-tool', HTMLElement).hidden = this.findings.every(({depth}) => depth === null);
    this.leastDepth.oninput = () => this.arrange(this.matches);
    this.leastDepth.onkeydown = ({key}) => key === 'Enter' ? this.frame.focus() : undefined;
    for (const menu of [this.sort, this.grouping, this.kind]) {
      let isByPointer = false;
      menu.onpointerdown = () => (isByPointer = true);
      menu.onblur = () => (isByPointer = false);
      menu.onchange = () => {
        this.arrange(this.matches);
        // The arrow keys would else go on changing the menu.
        if (isByPointer) this.frame.focus();
      };
    }
    this.frame.onscroll = () => {
      const {scrollTop, clientHeight, scrollHeight, childElementCount} = this.frame;
      if (scrollTop + 3 * clientHeight > scrollHeight) this.makeRowsUpTo(childElementCount);
    };
  }

  /** @param {(texts: (?string)[]) => boolean} matches */
  arrange(matches) {
    this.matches = matches;
    const shown = [...this.findings.keys()].filter((number) => this.isShown(this.findings[number]));
    shown.sort((a, b) => this.compare(a, b));
    byId('shown', HTMLElement).textContent = `${shown.length.toLocaleString('en')} of ${this.findings.length.toLocaleString('en')}`;

    /** @type {Map<string, Group>} */
    const groups = new Map();
    for (const number of shown) {
      for (const name of this.groupsOf(this.findings[number])) {
        const group = groups.get(name) ?? {name, findings: [], isOpen: true};
        groups.set(name, group);
        group.findings.push(number);
      }
    }
    this.groups = [...groups.values()].sort(
        (a, b) => (this.sort.value === 'name' ? byName(a.name, b.name) : b.findings.length - a.findings.length));
    // Closed, they give an overview.
    for (const group of this.groups) group.isOpen = this.groups.length === 1;
    this.chosen = null;
    this.show();
    this.frame.scrollTop = 0;
  }

  /** @param {Finding} finding */
  isShown(finding) {
    const {depth, isThrough, id, parts, rule} = finding;
    if (this.kind.value !== '' && !kindsOf(finding).includes(this.kind.value)) return false;
    if (this.leastDepth.valueAsNumber > (depth ?? 0) && !isThrough) return false;
    return this.matches([id, ...kindsOf(finding), ...(rule === 'disconnected' ? [] : parts), ...this.partsIn(finding).flatMap(wordsOf)]);
  }

  /** @param {Finding} finding */
  partsIn({parts, status}) {
    return status === 'resolved' || parts.length > 2 ? [] : parts.flatMap((name) => this.partNamed(name) ?? []);
  }

  /**
   * They are given with the worst first.
   * @param {number} a
   * @param {number} b
   */
  compare(a, b) {
    const [first, second] = [this.findings[a], this.findings[b]];
    /** @type {(finding: Finding) => number} Those with no measure stay last. */
    const badness = ({depth, distance}) => depth ?? -(distance ?? -Number.MAX_VALUE);
    if (this.sort.value === 'least') return badness(first) - badness(second) || a - b;
    if (this.sort.value === 'volume') return (second.volume ?? -1) - (first.volume ?? -1) || a - b;
    if (this.sort.value === 'name') return byName(first.parts.slice(0, 2).join('\n'), second.parts.slice(0, 2).join('\n')) || a - b;
    return a - b;
  }

  /**
   * @param {Finding} finding
   * @returns {string[]}
   */
  groupsOf(finding) {
    const {value} = this.grouping;
    if (value === '') return [''];
    if (value === 'rule') return [finding.rule];
    if (finding.parts.length > 2) return ['several parts'];
    if (value === 'object') return finding.parts;
    const values = this.partsIn(finding).map(({material, tags}) =>
      (value === 'system' ? material : tags.find(([key]) => key === value.slice(1))?.[1]) ?? 'none');
    return [[...new Set(values)].sort(byName).join(' against ') || 'none'];
  }

  show() {
    const {scrollTop, childElementCount} = this.frame;
    this.rows = this.groups.flatMap((group) => [
      ...(this.grouping.value === '' ? [] : [{group, finding: null}]),
      ...(group.isOpen ? group.findings.map((finding) => ({group, finding})) : []),
    ]);
    this.frame.replaceChildren();
    this.makeRowsUpTo(this.chosen === null && scrollTop === 0 ? 0 : childElementCount);
    this.frame.scrollTop = scrollTop;
    this.select(this.chosen);
  }

  /**
   * Rows are as high as their names need, so they are made as they come near, and kept.
   * @param {number} place
   */
  makeRowsUpTo(place) {
    for (const row of this.rows.slice(this.frame.childElementCount, place + 100)) {
      this.frame.append(row.finding === null ? this.headingOf(row.group) : this.rowOf(row, this.findings[row.finding]));
    }
  }

  /** @param {Group} group */
  headingOf(group) {
    const onclick = () => {
      group.isOpen = !group.isOpen;
      this.show();
    };
    return make('div', {className: 'row group', ariaExpanded: String(group.isOpen), onclick},
                make('span', {}, group.name), make('span', {className: 'faint'}, String(group.findings.length)));
  }

  /**
   * @param {Row} row
   * @param {Finding} finding
   */
  rowOf(row, {severity, rule, status, depth, distance, isThrough, parts, message}) {
    const size = depth ?? distance;
    const measure = size === null ? '' : `${Number(size.toPrecision(4))} ${this.unit} ${depth === null ? 'apart' : 'deep'}`;
    const badges = [status, isThrough ? 'through' : ''].filter((word) => word !== '');
    return make('div', {className: `row finding ${status}`, role: 'option', onclick: () => this.take(row)},
        make('div', {}, make('b', {className: severity}, `${severity}: ${rule}`),
             ...badges.map((word) => make('span', {className: `badge ${word}`}, word)), make('span', {className: 'measure'}, measure)),
        ...(size === null ? [make('div', {}, message)] : parts.map((name, i) => make('div', {}, swatch(pairColours[i]), name))));
  }

  /** @param {?Row} row */
  placeOf(row) {
    return this.rows.findIndex(({group, finding}) => group === row?.group && finding === row.finding);
  }

  /** @param {?Row} row */
  select(row) {
    this.chosen = row;
    this.frame.querySelector('[aria-selected=true]')?.removeAttribute('aria-selected');
    this.frame.children[this.placeOf(row)]?.setAttribute('aria-selected', 'true');
  }

  /** @param {Row} row */
  take(row) {
    if (row.finding === null) return;
    if (!row.group.isOpen) {
      row.group.isOpen = true;
      this.show();
    }
    this.makeRowsUpTo(this.placeOf(row));
    this.select(row);
    // The details take room from the list, so they come first.
    this.choose(row.finding);
    this.frame.children[this.placeOf(row)].scrollIntoView({block: 'nearest'});
  }

  /** @param {number} count Closed groups open on the way. */
  step(count) {
    const all = this.groups.flatMap((group) => group.findings.map((finding) => ({group, finding})));
    const place = all.findIndex(({group, finding}) => group === this.chosen?.group && finding === this.chosen.finding);
    if (all.length > 0) this.take(all[THREE.Math.clamp(place + count, 0, all.length - 1)]);
  }

  /** @param {number} count The group that is left closes. */
  stepGroup(count) {
    const place = this.groups.findIndex((group) => group === this.chosen?.group);
    const next = this.groups[place + count];
    if (next === undefined) return;
    if (place >= 0) this.groups[place].isOpen = false;
    next.isOpen = false;
    this.take({group: next, finding: next.findings[0]});
  }
}

/**
 * What the list can be narrowed to.
 * @param {Finding} finding
 */
function kindsOf({severity, rule, status, isThrough}) {
  return [severity, rule, status, isThrough ? 'through' : ''].filter((word) => word !== '');
}
