// The page's scripts share one scope, in which three.js has run before them.
declare const THREE: typeof import('three') & typeof import('three/examples/jsm/controls/OrbitControls');
type Vector3 = import('three').Vector3;
type Box3 = import('three').Box3;
type BufferGeometry = import('three').BufferGeometry;
