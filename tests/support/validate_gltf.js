// node validate_gltf.js BUILD_FOLDER FILE...: prints each error and warning of the Khronos validator.
const fs = require('fs');
const path = require('path');

const [build, ...files] = process.argv.slice(2);
const validator = require(path.join(build, 'npm/gltf-validator/node_modules/gltf-validator'));
const warning = 1;

(async () => {
  for (const file of files) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), {maxIssues: 0});
    const faults = report.issues.messages.filter((issue) => issue.severity <= warning);
    for (const fault of faults.slice(0, 10)) console.log(file, fault.code, fault.pointer, fault.message);
    if (faults.length === 0) console.log('valid');
  }
})();
