// What is chosen, hidden and cut, and the controls that change that.
'use strict';

class App {
  /** @param {Contents} contents */
  constructor(contents) {
    this.contents = contents;
    this.parts = contents.parts;
    this.findings = contents.findings ?? [];
    this.partNumbers = new Map(this.parts.map(({name}, i) => [name, i]));
    this.colouring = colouredByMaterial(this.parts);
    this.isHidden = this.parts.map(() => false);
    /** @type {?number} */
    this.part = null;
    /** @type {?number} */
    this.finding = null;
    this.listsFindings = this.findings.length > 0;
    this.cutSide = 1;

    this.list = new LongList();
    this.ghost = byId('ghost', HTMLInputElement);
    this.view = new View(byId('canvas', HTMLCanvasElement), contents, () => this.followCamera());
    this.showSummary();
    this.connectList();
    this.connectView();
    this.connectCut();
    this.search();
    this.update();
  }

  showSummary() {
    const {title, unit, findings} = this.contents;
    document.title = byId('title', HTMLElement).textContent = title;
    const counts = ['error', 'warning', 'note'].map(
        (kind) => countOf(this.findings.filter(({severity}) => severity === kind).length, kind));
    byId('summary', HTMLElement).textContent =
        `${countOf(this.parts.length, 'part')}, in ${unit}${findings ? `; ${counts.join(', ')}` : ''}`;
    byId('tabs', HTMLElement).hidden = !this.listsFindings;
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
    this.list.frame.onkeydown = (event) => {
      const step = {ArrowDown: 1, ArrowUp: -1}[event.key];
      const chosen = (this.listsFindings ? this.finding : this.part) ?? -1;
      const next = step && this.list.items[this.list.items.indexOf(chosen) + step];
      if (next === undefined) return;
      event.preventDefault();
      if (this.listsFindings) this.chooseFinding(next); else this.choosePart(next);
    };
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
    document.onkeydown = ({key}) => {
      if (key === 'Escape') this.choosePart(null);
    };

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
    list.items = listsFindings ?
        this.findings.flatMap(({severity, rule, parts}, i) => (matches([severity, rule, ...parts]) ? i : [])) :
        this.parts.flatMap(({name, material, tags}, i) => (matches([name, material, ...tags.map((tag) => tag[1])]) ? i : []));
    list.rowHeight = listsFindings ? 48 : 24;
    list.rowOf = (item) => (listsFindings ? this.rowOfFinding(item) : this.rowOfPart(item));
    list.frame.scrollTop = 0;
    list.refresh();
    byId('part-tools', HTMLElement).hidden = listsFindings;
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

  /** @param {number} number */
  rowOfFinding(number) {
    const {severity, rule, message} = this.findings[number];
    return make('div', {
      className: 'row finding', role: 'option', title: message, ariaSelected: String(number === this.finding),
      onclick: () => this.chooseFinding(number),
    }, make('b', {className: severity}, `${severity}: ${rule}`), make('div', {className: 'clipped'}, message));
  }

  /** @param {?number} number */
  choosePart(number) {
    if (this.finding !== null) this.ghost.checked = false;
    [this.part, this.finding] = [number, null];
    this.view.showFault(null);
    if (number !== null && !this.listsFindings) this.list.reveal(number);
    this.update();
  }

  /** @param {number} number */
  chooseFinding(number) {
    [this.part, this.finding] = [null, number];
    this.ghost.checked = true;
    const around = this.view.boxOf(this.involvedParts());
    const box = this.view.showFault(this.findings[number].placed).clone();
    if (box.isEmpty()) {
      box.copy(around);
    } else {
      // Enough of the parts to know where this is, however small the fault.
      const size = box.min.distanceTo(box.max);
      const sizes = this.involvedParts().map((part) => this.view.boxOf([part])).map(({min, max}) => min.distanceTo(max));
      box.expandByScalar(Math.max(0.4 * size, sizes.length > 0 ? Math.min(10 * size, sizes.reduce((a, b) => Math.min(a, b)) / 4) : 0));
    }
    this.view.flyTo(box);
    this.list.reveal(number);
    this.update();
  }

  involvedParts() {
    const names = this.finding === null ? [] : this.findings[this.finding].parts;
    return names.flatMap((name) => this.partNumbers.get(name) ?? []);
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
    const involved = new Set(this.involvedParts());
    this.view.paint(this.colouring.colours, (part) => {
      if (involved.has(part)) return Look.involved;
      if (this.isHidden[part]) return Look.hidden;
      return part === this.part ? Look.selected : Look.plain;
    }, this.ghost.checked);
    this.list.refresh();
    byId('legend', HTMLElement).replaceChildren(...legendOf(this.colouring));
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
  detailsOfFinding({severity, rule, message, advice, parts, sources}) {
    return [
      make('h2', {className: severity}, `${severity}: ${rule}`),
      make('p', {}, advice ? `${message}; ${advice}` : message),
      ...sources.slice(0, 12).map((source, i) => quoteOf(this.contents, source, parts[i])),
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
