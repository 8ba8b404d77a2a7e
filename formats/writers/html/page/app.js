// What is chosen, hidden and cut, and the controls that change that.
'use strict';

class App {
  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.parts = contents.parts;
    this.findings = contents.findings ?? [];
    /** @type {Map<string, number[]>} By the name of any part, all the parts of its object. */
    this.partNumbers = new Map();
    /** @type {number[][]} */
    const objects = [];
    this.parts.forEach(({name, object}, i) => {
      (objects[object] ??= []).push(i);
      this.partNumbers.set(name, objects[object]);
    });
    this.colouring = colouredByMaterial(this.parts);
    this.isHidden = this.parts.map(() => false);
    /** @type {?number} */
    this.part = null;
    /** @type {?number} */
    this.finding = null;
    this.listsFindings = this.findings.length > 0;
    this.cutSide = 1;

    this.list = new LongList();
    this.list.rowHeight = 24;
    this.list.rowOf = (item) => this.rowOfPart(item);
    this.workList = new WorkList(contents, (name) => this.parts[this.partNumbers.get(name)?.[0] ?? -1],
                                 (number) => this.chooseFinding(number));
    this.ghost = byId('ghost', HTMLInputElement);
    this.view = new View(byId('canvas', HTMLCanvasElement), contents, () => this.followCamera());
    this.showSummary();
    this.connectList();
    this.connectKeys();
    this.connectView();
    this.connectCut();
    this.search();
    this.update();
  }

  showSummary() {
    const {title, unit, findings} = this.contents;
    document.title = byId('title', HTMLElement).textContent = title;
    const counts = ['error', 'warning', 'note'].map(
        (kind) => countOf(this.findings.filter(({severity, status}) => severity === kind && status !== 'resolved').length, kind));
    byId('summary', HTMLElement).textContent =
        `${countOf(this.parts.length, 'part')}, in ${unit}${findings ? `; ${counts.join(', ')}` : ''}`;
    byId('tabs', HTMLElement).hidden = !this.listsFindings;
    byId('tabs', HTMLElement).parentElement?.classList.toggle('report', this.listsFindings);
  }

  connectList() {
    byId('search', HTMLElement).oninput = () => this.search();
    for (const id of ['findings-tab', 'parts-tab']) {
      byId(id, HTMLElement).onclick = () => {
        this.listsFindings = id === 'findings-tab';
        this.search();
      };
    }
    byId('isolate-found', HTMLElement).onclick = () => this.isolate(this.list.items);
    byId('hide-found', HTMLElement).onclick = () => this.setHidden(this.list.items, true);
    byId('show-all', HTMLElement).onclick = () => this.setHidden(this.parts.keys(), false);
  }

  /** The keys work wherever the focus is, unless a control needs them. */
  connectKeys() {
    const search = byId('search', HTMLInputElement);
    document.onkeydown = (event) => {
      const {key, target} = event;
      if (key === 'Escape') return this.choosePart(null);
      const isInControl = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== 'checkbox');
      const isUpOrDown = ['ArrowDown', 'ArrowUp'].includes(key);
      if (event.ctrlKey || event.metaKey || event.altKey || (isInControl && !(target === search && isUpOrDown))) return;
      const step = {ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity}[key];
      if (key === '/') {
        search.focus();
      } else if (step !== undefined) {
        this.step(step);
      } else if (this.listsFindings && ['ArrowLeft', 'ArrowRight'].includes(key)) {
        this.workList.stepGroup(key === 'ArrowRight' ? 1 : -1);
      } else {
        return;
      }
      event.preventDefault();
    };
  }

  /** @param {number} rows */
  step(rows) {
    if (this.listsFindings) return this.workList.step(rows);
    const {items} = this.list;
    if (items.length > 0) this.choosePart(items[THREE.Math.clamp(items.indexOf(this.part ?? -1) + rows, 0, items.length - 1)]);
  }

  connectView() {
    const colouring = byId('colouring', HTMLSelectElement);
    colouring.options[1].disabled = this.parts.every(({density}) => density === null);
    colouring.onchange = () => {
      this.colouring = (colouring.value === 'density' ? colouredByDensity : colouredByMaterial)(this.parts);
      this.update();
    };
    this.ghost.onchange = () => this.update();
    byId('fit', HTMLElement).onclick = () => this.fit();

    // The end of a drag is no click.
    let pressed = [0, 0];
    this.view.canvas.onpointerdown = ({offsetX, offsetY}) => (pressed = [offsetX, offsetY]);
    this.view.canvas.onclick = ({offsetX, offsetY}) => {
      if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) < 4) this.choosePart(this.view.partAt(offsetX, offsetY));
    };
  }

  connectCut() {
    const {view} = this;
    const choice = byId('cut-axis', HTMLSelectElement);
    const slider = byId('cut-slider', HTMLInputElement);
    const field = byId('cut-place', HTMLInputElement);
    /** @type {(vector: Vector3) => number} */
    const along = (vector) => vector.getComponent(Number(choice.value));
    const span = () => along(view.whole.max) - along(view.whole.min);
    const cutAtField = () => {
      const place = field.valueAsNumber - along(view.centre);
      if (Number.isNaN(place)) return;
      slider.valueAsNumber = 1000 * (place - along(view.whole.min)) / span();
      view.setCut({axis: Number(choice.value), place, side: this.cutSide});
    };
    /** @type {(place: number) => void} */
    const cutAt = (place) => {
      const decimals = THREE.Math.clamp(3 - Math.floor(Math.log10(span())), 0, 30);
      field.valueAsNumber = Number((along(view.centre) + place).toFixed(decimals));
      cutAtField();
    };
    choice.disabled = view.whole.isEmpty();
    choice.onchange = () => {
      byId('cut-tools', HTMLElement).hidden = choice.value === '';
      if (choice.value === '') return view.setCut(null);
      this.cutSide = along(view.camera.position) > along(view.controls.target) ? 1 : -1;
      cutAt(along(view.controls.target));
    };
    slider.oninput = () => cutAt(along(view.whole.min) + span() * slider.valueAsNumber / 1000);
    field.oninput = cutAtField;
    byId('cut-flip', HTMLElement).onclick = () => {
      this.cutSide = -this.cutSide;
      cutAtField();
    };
  }

  search() {
    const words = byId('search', HTMLInputElement).value.toLowerCase().split(/\s+/);
    /** @type {(texts: (?string)[]) => boolean} */
    const matches = (texts) => words.every((word) => texts.some((text) => text?.toLowerCase().includes(word)));
    const {list, listsFindings} = this;
    list.frame.hidden = byId('part-tools', HTMLElement).hidden = listsFindings;
    this.workList.frame.hidden = byId('finding-tools', HTMLElement).hidden = !listsFindings;
    if (listsFindings) {
      this.workList.arrange(matches);
    } else {
      list.items = this.parts.flatMap((part, i) => (matches(wordsOf(part)) ? i : []));
      list.frame.scrollTop = 0;
      list.refresh();
    }
    byId('findings-tab', HTMLElement).ariaPressed = String(listsFindings);
    byId('parts-tab', HTMLElement).ariaPressed = String(!listsFindings);
  }

  /** @param {number} number */
  rowOfPart(number) {
    const {name} = this.parts[number];
    const box = make('input', {type: 'checkbox', checked: !this.isHidden[number], ariaLabel: `Show ${name}`});
    box.onclick = (event) => {
      event.stopPropagation();
      this.setHidden([number], !box.checked);
    };
    return make('div', {
      className: 'row part', role: 'option', title: name, ariaSelected: String(number === this.part),
      onclick: () => this.choosePart(number),
    }, box, swatch(this.colouring.colours[number]), make('span', {className: 'clipped'}, name));
  }

  /** @param {?number} number */
  choosePart(number) {
    if (this.finding !== null) this.ghost.checked = false;
    [this.part, this.finding] = [number, null];
    this.view.showFault(null);
    this.workList.select(null);
    if (number !== null && !this.listsFindings) this.list.reveal(number);
    this.update();
  }

  /** @param {number} number */
  chooseFinding(number) {
    [this.part, this.finding] = [null, number];
    this.ghost.checked = true;
    const finding = this.findings[number];
    const box = this.view.showFault(finding).clone();
    const sizes = this.involvedParts().flat().map((part) => this.view.boxOf([part])).map(({min, max}) => min.distanceTo(max));
    const least = sizes.length > 0 ? sizes.reduce((a, b) => Math.min(a, b)) : this.view.whole.min.distanceTo(this.view.whole.max) / 20;
    if (box.isEmpty() && finding.point && (finding.depth ?? finding.distance) !== null) {
      box.expandByPoint(vectorOf(finding.point).sub(this.view.centre)).expandByScalar(finding.size / 3 || least / 40);
    }
    if (box.isEmpty()) {
      box.copy(this.view.boxOf(this.involvedParts().flat()));
    } else {
      // Enough of the parts to know where this is, however small the fault.
      const size = box.min.distanceTo(box.max);
      box.expandByScalar(Math.max(0.4 * size, sizes.length > 0 ? Math.min(10 * size, least / 4) : 0));
    }
    this.update();
    this.view.flyTo(box);
  }

  /** For each name in the chosen finding. Those of a resolved one may mean other parts by now. */
  involvedParts() {
    const finding = this.finding === null ? null : this.findings[this.finding];
    return finding && finding.status !== 'resolved' ? finding.parts.map((name) => this.partNumbers.get(name) ?? []) : [];
  }

  /**
   * @param {Iterable<number>} parts
   * @param {boolean} isHidden
   */
  setHidden(parts, isHidden) {
    for (const part of parts) this.isHidden[part] = isHidden;
    this.update();
  }

  /** @param {number[]} parts */
  isolate(parts) {
    this.isHidden.fill(true);
    this.setHidden(parts, false);
    this.fit();
  }

  fit() {
    const shown = [...this.parts.keys()].filter((part) => !this.isHidden[part]);
    this.view.flyTo(this.view.boxOf(shown).intersect(this.view.kept));
  }

  update() {
    const sides = this.involvedParts();
    const involved = new Set(sides.flat());
    const colouring = this.finding !== null && sides.length === 2 ?
        colouredAsPair(this.parts, sides) : this.colouring;
    this.view.paint(colouring.colours, (part) => {
      if (involved.has(part)) return Look.involved;
      if (this.isHidden[part]) return Look.hidden;
      return part === this.part ? Look.selected : Look.plain;
    }, this.ghost.checked);
    this.list.refresh();
    byId('legend', HTMLElement).replaceChildren(...legendOf(colouring));
    const details = byId('details', HTMLElement);
    details.replaceChildren(...(this.part === null ? [] : this.detailsOfPart(this.part)),
                            ...(this.finding === null ? [] : this.detailsOfFinding(this.findings[this.finding])));
    details.hidden = !details.hasChildNodes();
  }

  /** @param {number} number */
  detailsOfPart(number) {
    const part = this.parts[number];
    const tools = make('div', {className: 'tools'},
        make('button', {onclick: () => this.view.flyTo(this.view.boxOf([number]))}, 'Zoom'),
        make('button', {onclick: () => this.isolate([number])}, 'Isolate'),
        make('button', {onclick: () => this.setHidden([number], true)}, 'Hide'));
    return [make('h2', {}, part.name), tools, factsOf(this.contents, part), quoteOf(this.contents, part.source)];
  }

  /** @param {Finding} finding */
  detailsOfFinding({severity, rule, message, advice, parts, sources, id}) {
    const sides = this.involvedParts();
    return [
      make('h2', {className: severity}, `${severity}: ${rule}`),
      make('p', {}, advice ? `${message}; ${advice}` : message),
      ...sources.slice(0, 12).flatMap((source, i) => [
        quoteOf(this.contents, source, parts[i]),
        tableOf(sides.length <= 2 ? this.parts[sides[i][0]]?.tags ?? [] : []),
      ]),
      make('p', {className: 'faint'}, `id ${id}`),
    ];
  }

  /** A ring marks the point of the finding, which may be too thin to see. */
  followCamera() {
    const {camera, centre} = this.view;
    drawAxes(camera);
    const point = this.finding === null ? null : this.findings[this.finding].point;
    const seen = point && vectorOf(point).sub(centre).project(camera);
    const marker = byId('marker', HTMLElement);
    marker.hidden = !seen || Math.abs(seen.z) > 1;
    if (seen) Object.assign(marker.style, {left: `${50 + 50 * seen.x}%`, top: `${50 - 50 * seen.y}%`});
  }
}

unpack(byId('data', HTMLElement).textContent ?? '').then((contents) => new App(contents)).catch((error) => {
  byId('summary', HTMLElement).textContent = `This page needs a current browser with WebGL. ${error}`;
  throw error;
});
