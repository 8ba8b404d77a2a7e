// node browse.js BUILD_FOLDER PAGE STEPS: opens a page in headless Chromium, and takes the steps of a
// JSON list. It prints the texts that they have read, the errors, and the requests for anything else.
const {execSync} = require('child_process');
const path = require('path');
const {pathToFileURL} = require('url');

const [build, file, steps] = process.argv.slice(2);
const {chromium} = require(path.join(build, 'npm/playwright-core/node_modules/playwright-core'));

(async () => {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium', {encoding: 'utf8'}).trim(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'],
  });
  const page = await browser.newPage({viewport: {width: 1280, height: 800}});
  page.setDefaultTimeout(120000);
  const address = pathToFileURL(file).href;
  const result = {texts: [], errors: [], requests: []};
  page.on('console', (message) => message.type() === 'error' && result.errors.push(message.text()));
  page.on('pageerror', (error) => result.errors.push(String(error)));
  page.on('request', (request) => request.url() !== address && result.requests.push(request.url()));

  const actions = {
    click: (selector) => page.click(selector),
    clickAt: async (across, down) => {
      const {x, y, width, height} = await page.locator('#canvas').boundingBox();
      await page.mouse.click(x + across * width, y + down * height);
    },
    select: (selector, value) => page.selectOption(selector, value),
    type: (selector, text) => page.fill(selector, text),
    press: (key) => page.keyboard.press(key),
    read: async (selector) => result.texts.push((await page.locator(selector).allInnerTexts()).join('|')),
    photograph: (selector, name) => page.locator(selector).screenshot({path: name}),
  };
  try {
    await page.goto(address);
    for (const [action, ...values] of JSON.parse(steps)) {
      await page.waitForSelector('#canvas[aria-busy=false]');
      await actions[action](...values);
    }
  } catch (error) {
    result.errors.push(String(error));
  }
  await browser.close();
  console.log(JSON.stringify(result));
})();
