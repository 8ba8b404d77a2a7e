// Draws the parts, and moves the camera.
'use strict';

/**
 * @typedef {{
 *   points: Float32Array, normals: Int8Array, owners: Float32Array, triangles: Uint32Array, edges: Uint32Array
 * }} Drawable
 */

/** How a part is shown. A texture holds this and a colour for each part. */
const Look = {hidden: 0, plain: 1, involved: 2, selected: 3, fault: 4};
const textureWidth = 1024;

const vertexShader = `
  attribute vec4 facing;
  attribute float owner;
  uniform sampler2D looks;
  uniform float rows;
  uniform vec4 cut;
  varying vec3 vColour, vNormal, vToEye, vNumber;
  varying float vLook, vBeyond;
  void main() {
    vec2 place = vec2(mod(owner, ${textureWidth}.0), floor(owner / ${textureWidth}.0));
    vec4 look = texture2D(looks, (place + 0.5) / vec2(${textureWidth}.0, rows));
    vColour = look.rgb;
    vLook = floor(255.0 * look.a + 0.5);
    vNumber = mod(floor((owner + 1.0) / vec3(1.0, 256.0, 65536.0)), 256.0) / 255.0;
    vNormal = normalMatrix * facing.xyz;
    vBeyond = facing.w > 0.5 || vLook == ${Look.fault}.0 ? -1.0 : dot(cut.xyz, position) - cut.w;
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    vToEye = -seen.xyz;
    gl_Position = vLook == ${Look.hidden}.0 ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * seen;
  }`;

const fragmentShader = `
  uniform bool isGhost, isPicking;
  varying vec3 vColour, vNormal, vToEye, vNumber;
  varying float vLook, vBeyond;
  void main() {
    if (vBeyond > 0.0) discard;
    bool isMarked = vLook > ${Look.plain}.5;
    bool isSelected = abs(vLook - ${Look.selected}.0) < 0.5;
    vec3 colour = isSelected ? mix(vColour, vec3(1.0, 0.6, 0.05), 0.85) : vColour;
  #ifdef EDGES
    gl_FragColor = vec4((vLook > ${Look.fault}.0 - 0.5 ? 0.7 : 0.4) * colour, isGhost && !isMarked ? 0.13 : 0.8);
  #else
    vec3 normal = normalize(vNormal);
    float toward = dot(normal, normalize(vToEye));
    float key = dot(toward < -0.2 ? -normal : normal, normalize(vec3(-0.4, 0.65, 0.65)));
    float light = 0.58 + 0.2 * abs(toward) + 0.33 * max(key, -0.2);
    float cover = (isMarked ? 0.3 : 0.025) + (isMarked ? 0.35 : 0.15) * pow(1.0 - min(abs(toward), 1.0), 2.0);
    gl_FragColor = vec4(light * colour, isGhost && vLook < ${Look.fault}.0 - 0.5 ? cover : 1.0);
  #endif
    if (isPicking) gl_FragColor = vec4(vNumber, 1.0);
  }`;

/** Faces and their edges, whose arrays can be replaced. */
class Layer {
  /**
   * @param {import('three').Scene} scene
   * @param {Record<string, {value: unknown}>} uniforms
   * @param {number} order
   */
  constructor(scene, uniforms, order) {
    const shared = {uniforms, vertexShader, fragmentShader, transparent: true};
    this.material = new THREE.ShaderMaterial({...shared, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1});
    this.faces = new THREE.Mesh(new THREE.BufferGeometry(), this.material);
    this.edges = new THREE.LineSegments(
        new THREE.BufferGeometry(), new THREE.ShaderMaterial({...shared, defines: {EDGES: 1}, depthWrite: false}));
    this.faces.renderOrder = order;
    this.edges.renderOrder = order + 1;
    this.faces.frustumCulled = this.edges.frustumCulled = false;
    this.group = new THREE.Group().add(this.faces, this.edges);
    this.show(null);
    scene.add(this.group);
  }

  /** @param {?Drawable} drawable */
  show(drawable) {
    this.group.visible = drawable !== null && drawable.owners.length > 0;
    if (!drawable) return;
    const attributes = {
      position: new THREE.BufferAttribute(drawable.points, 3),
      facing: new THREE.BufferAttribute(drawable.normals, 4, true),
      owner: new THREE.BufferAttribute(drawable.owners, 1),
    };
    for (const object of [this.faces, this.edges]) {
      object.geometry.dispose();
      const geometry = object.geometry = new THREE.BufferGeometry();
      for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
      geometry.setIndex(new THREE.BufferAttribute(object === this.faces ? drawable.triangles : drawable.edges, 1));
    }
  }
}

/** Its coordinates are the deck's, less `centre`. */
class View {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Contents} contents
   * @param {() => void} afterDrawing
   */
  constructor(canvas, contents, afterDrawing) {
    this.canvas = canvas;
    this.contents = contents;
    this.afterDrawing = afterDrawing;
    const places = new THREE.Box3();
    for (const {placed} of [...contents.parts, ...contents.findings ?? []]) {
      if (placed) places.expandByPoint(vectorOf(placed.origin));
    }
    this.centre = places.getCenter(new THREE.Vector3());
    this.batch = new Batch(contents.parts, contents.forms, this.centre, 0);
    this.whole = this.boxOf(contents.parts.keys());
    /** What the cut leaves of that. */
    this.kept = this.whole.clone();

    const rows = Math.floor(contents.parts.length / textureWidth) + 1;
    this.looks = new Uint8Array(4 * textureWidth * rows);
    this.looks.set([235, 30, 38, Look.fault], 4 * contents.parts.length);
    this.uniforms = {
      looks: {value: new THREE.DataTexture(this.looks, textureWidth, rows, THREE.RGBAFormat)},
      rows: {value: rows},
      cut: {value: new THREE.Vector4(0, 0, 0, 1)},
      isGhost: {value: false},
      isPicking: {value: false},
    };
    this.scene = new THREE.Scene();
    this.parts = new Layer(this.scene, this.uniforms, 0);
    this.caps = new Layer(this.scene, this.uniforms, 0);
    this.fault = new Layer(this.scene, this.uniforms, 2);
    this.parts.show(this.batch);

    this.renderer = new THREE.WebGLRenderer({canvas, antialias: true});
    this.camera = new THREE.PerspectiveCamera(25);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(0.9, -1.5, 0.95);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    this.controls.screenSpacePanning = true;
    this.controls.enableKeys = false;
    /** @type {?((now: number) => void)} A step of the camera's flight. */
    this.flight = null;
    this.isDue = false;
    this.controls.addEventListener('change', () => this.redraw());
    this.controls.addEventListener('start', () => (this.flight = null));
    new ResizeObserver(() => this.redraw()).observe(canvas);
    this.flyTo(this.whole, 0);
  }

  /** @param {Iterable<number>} parts */
  boxOf(parts) {
    const box = new THREE.Box3();
    for (const part of parts) box.union(this.batch.pieces[part].box);
    return box;
  }

  /**
   * @param {string[]} colours
   * @param {(part: number) => number} lookOf
   * @param {boolean} isGhost
   */
  paint(colours, lookOf, isGhost) {
    colours.forEach((hex, part) => {
      const rgb = parseInt(hex.slice(1), 16);
      this.looks.set([rgb >> 16, rgb >> 8, rgb, lookOf(part)], 4 * part);
    });
    this.uniforms.looks.value.needsUpdate = true;
    this.uniforms.isGhost.value = isGhost;
    this.redraw();
  }

  /** @param {?{axis: number, place: number, side: number}} cut What lies to `side` of it goes. */
  setCut(cut) {
    const plane = this.uniforms.cut.value.set(0, 0, 0, 1);
    this.caps.show(null);
    this.kept.copy(this.whole);
    if (cut) {
      // A face that lies in the plane goes too, or it would flicker with the cap.
      const place = cut.place - cut.side * 1e-6 * this.whole.min.distanceTo(this.whole.max);
      plane.setComponent(cut.axis, cut.side).setW(cut.side * place);
      (cut.side > 0 ? this.kept.max : this.kept.min).setComponent(cut.axis, place);
      this.caps.show(capsOf(this.batch, this.contents.parts, {...cut, place}));
    }
    this.redraw();
  }

  /**
   * @param {?Finding} finding
   * @returns {Box3} around it.
   */
  showFault(finding) {
    const lines = finding?.distance ? [finding.nearest] : [];
    const batch = new Batch([{placed: finding?.placed ?? null, lines, volume: null}], this.contents.forms, this.centre, this.contents.parts.length);
    this.fault.show(batch);
    this.redraw();
    return batch.pieces[0].box;
  }

  /**
   * @param {Box3} box
   * @param {number} duration in milliseconds.
   */
  flyTo(box, duration = 500) {
    if (box.isEmpty()) return;
    const {camera, controls, canvas} = this;
    const halfAngle = Math.tan(camera.fov / 360 * Math.PI) * Math.min(1, canvas.clientWidth / canvas.clientHeight);
    const heading = camera.position.clone().sub(controls.target);
    const from = {target: controls.target.clone(), distance: heading.length()};
    const to = {target: box.getCenter(new THREE.Vector3()), distance: (box.min.distanceTo(box.max) || 1) / 2 / halfAngle};
    const start = performance.now();
    this.flight = (now) => {
      const share = duration === 0 ? 1 : THREE.Math.smoothstep(now, start, start + duration);
      controls.target.lerpVectors(from.target, to.target, share);
      const distance = THREE.Math.lerp(from.distance, to.distance, share);
      camera.position.copy(controls.target).add(heading.setLength(distance));
      controls.update();
      if (share === 1) this.flight = null;
    };
    if (duration === 0) this.flight(start);
    this.redraw();
  }

  redraw() {
    if (this.isDue) return;
    this.isDue = true;
    this.canvas.ariaBusy = 'true';
    requestAnimationFrame(() => {
      this.flight?.(performance.now());
      this.isDue = false;
      this.render(null);
      this.afterDrawing();
      this.canvas.ariaBusy = 'false';
      if (this.flight) this.redraw();
    });
  }

  /** @param {?import('three').WebGLRenderTarget} picking gets the numbers of the parts as colours. */
  render(picking) {
    const {camera, canvas, renderer} = this;
    const distance = camera.position.distanceTo(this.controls.target);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.near = distance / 30;
    camera.far = 3 * distance + (this.whole.isEmpty() ? 0 : camera.position.length() + this.whole.min.length() + this.whole.max.length());
    camera.updateProjectionMatrix();
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);

    this.uniforms.isPicking.value = picking !== null;
    this.parts.material.depthWrite = this.caps.material.depthWrite = picking !== null || !this.uniforms.isGhost.value;
    renderer.setRenderTarget(picking);
    renderer.setClearColor(picking ? 0x000000 : 0xffffff);
    renderer.render(this.scene, camera);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {?number} the part at that pixel of the canvas.
   */
  partAt(x, y) {
    const target = new THREE.WebGLRenderTarget(1, 1);
    const pixel = new Uint8Array(4);
    this.camera.setViewOffset(this.canvas.clientWidth, this.canvas.clientHeight, x, y, 1, 1);
    this.render(target);
    this.renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
    this.camera.clearViewOffset();
    target.dispose();
    const number = pixel[0] + 256 * pixel[1] + 65536 * pixel[2] - 1;
    return number >= 0 && number < this.contents.parts.length ? number : null;
  }
}
