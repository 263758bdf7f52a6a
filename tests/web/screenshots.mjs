// Takes the README's picture of the panel, and with a second path one at a tablet's width.
//
// Usage: node tests/web/screenshots.mjs DESKTOP.png [TABLET.png]

import { X, jog, launchBrowser, startInstance, waitForPosition } from "./browser.mjs";

/** Mills the example's part, which leaves a trail in the views. */
async function runProgram(page, instance) {
  await page.getByLabel("Program", { exact: true }).selectOption("part.nc");
  await page.getByRole("button", { name: "Start" }).click();
  instance.hlisim("do", "wait pos(Z) < 0", "wait end");
}

/** Jogs to the workspace's boundary, turns the key switch, and jogs on, which raises the flag. */
async function jogOutOfWorkspace(page) {
  await page.getByRole("button", { name: "Manual" }).click();
  // Warning 50964 says that an area has stopped the jog.
  await jog(page, "Jog X plus", () => page.getByText("warning 50964").waitFor());

  await page.getByRole("switch", { name: "GVL_IO.bKeySwitch" }).click();
  await page.waitForTimeout(700);
  await jog(page, "Jog X plus", () => waitForPosition(page, X, (x) => x > 46));
}

const [desktopPath, tabletPath] = process.argv.slice(2);
const [browser, instance] = await Promise.all([launchBrowser(), startInstance(["demo", "--web", "0"])]);

try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
  await page.goto(instance.url);
  await runProgram(page, instance);
  await jogOutOfWorkspace(page);

  // The pause lets the raised flag take some width in the timeline.
  await page.getByRole("searchbox").fill("fbRelease.");
  await page.waitForTimeout(2000);
  await page.screenshot({ path: desktopPath, fullPage: true });

  if (tabletPath) {
    await page.setViewportSize({ width: 820, height: 1180 });
    await page.waitForTimeout(500);
    await page.screenshot({ path: tabletPath, fullPage: true });
  }
} finally {
  await Promise.all([browser.close(), instance.stop()]);
}
