// The panel in Chromium, against real instances. `cargo test --test web` runs this file.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { BINARY, X, Y, jog, launchBrowser, startInstance, waitForPosition } from "./browser.mjs";

/** The example's areas without its PLC. The workspace ends at X = 40. */
const EXAMPLE = ["run", "examples/key-switch/areas.nc", "--param", "move_limit_warning=1", "--web", "0"];

/** The HLI gives positions in 0.1 µm. */
const UNITS_PER_MM = 1e4;

const browser = await launchBrowser();
const scratchFolder = mkdtempSync(join(tmpdir(), "hlisim-panel-"));

after(async () => {
  await browser.close();
  rmSync(scratchFolder, { recursive: true });
});

/**
 * Starts an instance and opens its panel, for the length of one test. That test also fails if a script
 * of the page throws, or if the page loads anything from elsewhere.
 * @param {import("node:test").TestContext} context
 * @param {string[]} commandLine
 */
async function openPanel(context, commandLine) {
  // `demo --web` leaves its files in the temporary folder.
  const instance = await startInstance(commandLine, { TMPDIR: scratchFolder });
  const page = await browser.newPage({ viewport: { width: 1440, height: 1100 } });

  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => {
    if (!request.url().startsWith(instance.url)) {
      problems.push(request.url());
    }
  });
  context.after(async () => {
    await page.close();
    await instance.stop();
    assert.deepEqual(problems, []);
  });

  await page.goto(instance.url);
  await page.getByText("● Live").waitFor();
  return { instance, page };
}

/** Waits until the page shows this text somewhere. */
async function waitForText(page, text) {
  await page.getByText(text).first().waitFor();
}

/** Clicks the button with this name. */
async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
}

/** Clicks a switch that is off, and waits until the machine has followed. */
async function turnOn(page, name) {
  await page.getByRole("switch", { name, exact: true }).click();
  await page.getByRole("switch", { name, exact: true, checked: true }).waitFor();
}

/** Copies the scenario from the panel, asserts that `hlisim test` passes it, and returns its text. */
async function copyAndReplay(page) {
  await press(page, "Copy as scenario");
  await page.getByRole("dialog").waitFor();
  const text = await page.getByRole("textbox", { name: "Scenario" }).inputValue();

  const path = join(scratchFolder, "copied.scenario");
  writeFileSync(path, text);
  const output = execFileSync(BINARY, ["test", path], { stdio: "pipe" }).toString();
  assert.match(output, /1 passed, 0 failed/);
  return text;
}

test("a jog stops at the boundary, crosses when suppressed, returns, and replays", async (context) => {
  const { instance, page } = await openPanel(context, EXAMPLE);
  await waitForText(page, "WORK 1");

  await press(page, "Manual");
  // Warning 50964 says that an area has stopped the jog.
  await jog(page, "Jog X plus", () => waitForText(page, "warning 50964"));
  await waitForPosition(page, X, (x) => x > 39.9 && x <= 40);
  await waitForText(page, "No violation");

  for (const name of ["plc_present_w", "enable_w", "command_w"]) {
    await turnOn(page, name);
  }
  await waitForText(page, "state_r = TRUE");
  assert.ok(await page.locator("#plc-side em").isVisible());

  await jog(page, "Jog X plus", () => waitForPosition(page, X, (x) => x > 45));
  await waitForText(page, "Area violation");
  instance.hlisim("do", "wait stop");

  await jog(page, "Jog X minus", () => waitForPosition(page, X, (x) => x < 35));
  await waitForText(page, "No violation");
  instance.hlisim("do", "wait stop");

  const scenario = await copyAndReplay(page);
  assert.match(scenario, /expect area_mon_violation_detected_r\n {2}jog X - 1200[^]*expect pos\(X\)/);
});

test("the demo runs its PLC, and a program's error is explained and replays", async (context) => {
  const { page } = await openPanel(context, ["demo", "--web", "0"]);
  await waitForText(page, "PLC running");
  await turnOn(page, "GVL_IO.bKeySwitch");
  await waitForText(page, "state_r = TRUE");

  // This program's path enters a protection area, which is error 120485.
  await page.getByLabel("Program", { exact: true }).selectOption("collision.nc");
  await press(page, "Start");
  await waitForText(page, "error 120485");
  await waitForText(page, "AUTOMATIC · ERROR");
  assert.equal(await page.locator("#top .spot").count(), 1);
  assert.ok(await page.locator("#messages .error p.dim").textContent());

  await press(page, "Reset");
  await waitForText(page, "PROT 2 off");

  const scenario = await copyAndReplay(page);
  assert.match(scenario, /expect error 120485\n {2}(.*\n {2})?reset/);
});

test("a hold while the blocks before an error still run replays too", async (context) => {
  // The first block takes 15 minutes, and the second ends beyond the software limit (error 120002).
  const program = join(scratchFolder, "far.nc");
  writeFileSync(program, "G01 X900 F60\nX99999\nM30\n");

  const { instance, page } = await openPanel(context, ["run", program, "--web", "0"]);
  await waitForText(page, "error 120002");
  await waitForPosition(page, X, (x) => x > 0.7);

  await press(page, "Hold");
  await waitForText(page, "AUTOMATIC · HOLD");
  instance.hlisim("do", "wait stop");

  const scenario = await copyAndReplay(page);
  assert.match(scenario, /hold[^]*expect pos\(X\)[^]*expect error 120002/);
});

test("a keyboard jog ends on release, on loss of focus, and when the page goes", async (context) => {
  const { instance, page } = await openPanel(context, ["run", "--web", "0"]);
  await press(page, "Manual");
  await waitForText(page, "Hold a button");

  const releaseKey = () => page.keyboard.up("ArrowUp");
  const loseFocus = () => page.evaluate(() => globalThis.dispatchEvent(new Event("blur")));
  const closePage = () => page.close();

  for (const endJog of [releaseKey, loseFocus, closePage]) {
    const start = Number(instance.hlisim("get", "gpAx[1].lr_state.active_position_acs_r")) / UNITS_PER_MM;

    // If the key were still down from the last round, pressing it would count as a repeat.
    await releaseKey();
    await page.keyboard.down("ArrowUp");
    await waitForPosition(page, Y, (y) => y > start + 1);

    // The limit switch is 50 s away, so only the end of the jog can stop the axis in time.
    await endJog();
    instance.hlisim("do", "wait stop within 10s");
  }
});

test("the tree finds and sets a symbol, and the timeline shows a pulse of one cycle", async (context) => {
  // `bahn_state` is a struct and so no signal. The other pins must work all the same.
  const options = ["--plc", "tests/ads/plc.st", "--clock", "stepped", "--pin", "bahn_state", "--web", "0"];
  const { instance, page } = await openPanel(context, ["run", ...options]);
  const graph = page.getByRole("img", { name: "History of MAIN.pulse" });

  await page.getByRole("searchbox").fill("main pulse");
  await press(page, "Pin MAIN.pulse");
  await graph.locator("path[d^=M]").waitFor({ state: "attached" });

  await page.getByRole("searchbox").fill("trigger main");
  await page.getByLabel("Set MAIN.trigger").fill("TRUE");
  await page.keyboard.press("Enter");
  await page.locator("#tree output", { hasText: "TRUE" }).waitFor();

  // In a graph, TRUE lies at y = 4.
  instance.hlisim("step", "5000");
  await graph.locator("path[d*=V4]").waitFor({ state: "attached" });
});

test("text stays text, and only the machine's programs can be started", async (context) => {
  const { page } = await openPanel(context, EXAMPLE);

  await page.getByLabel("Manual block").fill('#MSG ["<img src=x>"]');
  await press(page, "Run");
  await page.locator("#messages").getByText("<img src=x>").waitFor();
  assert.equal(await page.locator("img").count(), 0);

  await page.getByLabel("Manual block").fill("L ../starter/part.nc");
  await press(page, "Run");
  await waitForText(page, "only by their plain name");
  await press(page, "Reset");

  const firstProgram = page.locator("#program option").first();
  await firstProgram.evaluate((option) => {
    option.value = "../starter/part.nc";
  });
  await press(page, "Start");
  await waitForText(page, "there is no program");

  await page.getByRole("searchbox").fill("mode_and_state.command_w.parameter");
  await page.getByLabel(/^Set .*mode_and_state.command_w.parameter$/).fill("/a.nc");
  await page.keyboard.press("Enter");
  await waitForText(page, "a program starts only by Start");
});

test("the page shows that it is stale, and reconnects by itself", async (context) => {
  const { instance, page } = await openPanel(context, ["run", "--web", "0"]);
  await instance.stop();
  await waitForText(page, "Stale");

  const samePort = new URL(instance.url).port;
  const nextInstance = await startInstance(["run", "--cycle", "2ms", "--web", samePort]);
  context.after(nextInstance.stop);

  await waitForText(page, "· 2 ms ·");
  await waitForText(page, "● Live");
});
