// Starts hlisim and Chromium and operates the panel, for the tests and for the screenshots.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

/** The `hlisim` command under test. */
export const BINARY = process.env.HLISIM ?? "target/debug/hlisim";

/** The axes' rows in the panel's table. */
export const X = 0;
export const Y = 1;

/** A position is awaited for at least 30 s. The limit only keeps a failing test from hanging. */
const POSITION_POLL_INTERVAL_MS = 10;
const POSITION_POLL_LIMIT = 3000;

let instanceCount = 0;

/** Starts the Chromium that `CHROMIUM` names, or else the system's. */
export function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? findChromium();

  // Chromium's sandbox does not start for root.
  const isRoot = process.getuid() === 0;
  return chromium.launch({ executablePath, chromiumSandbox: !isRoot });
}

function findChromium() {
  const script = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  return execFileSync("sh", ["-c", script]).toString().trim();
}

/**
 * Starts an instance under a name of its own, and waits for its `ready` line.
 * @param {string[]} commandLine The arguments of hlisim, with `--web`.
 * @param {Record<string, string>} extraEnvironment
 */
export async function startInstance(commandLine, extraEnvironment = {}) {
  const name = `panel-${process.pid}-${instanceCount}`;
  instanceCount += 1;

  const child = spawn(BINARY, [...commandLine, "--name", name], {
    stdio: ["ignore", "pipe", "ignore"],
    env: { ...process.env, ...extraEnvironment },
  });
  const exited = once(child, "exit");
  const firstLine = once(createInterface({ input: child.stdout }), "line");

  const [lineOrStatus] = await Promise.race([firstLine, exited]);
  if (typeof lineOrStatus !== "string") {
    throw new Error(`hlisim ${commandLine.join(" ")} ended with status ${lineOrStatus}`);
  }

  return {
    /** The panel's address. */
    url: lineOrStatus.match(/http:\S+/)[0],

    /** Runs a client command against the instance, and returns its output. */
    hlisim(...words) {
      return execFileSync(BINARY, [...words, "--name", name]).toString().trim();
    },

    /** Ends the instance, and waits until it has gone. */
    async stop() {
      child.kill();
      await exited;
    },
  };
}

/**
 * Holds a jog button with the pointer until `until` resolves.
 * @param {Page} page
 * @param {string} label
 * @param {() => Promise<void>} until
 */
export async function jog(page, label, until) {
  await page.getByRole("button", { name: label, disabled: false }).hover();
  await page.mouse.down();
  await until();
  await page.mouse.up();
}

/**
 * Waits until the page shows an axis at a position that `isReached` accepts.
 * @param {Page} page
 * @param {number} slot The axis's row in the panel's table, such as `X`.
 * @param {(position: number) => boolean} isReached
 */
export async function waitForPosition(page, slot, isReached) {
  const cell = page.locator("#axis-rows td:nth-child(2)").nth(slot);

  for (let poll = 0; poll <= POSITION_POLL_LIMIT; poll++) {
    const position = Number(await cell.textContent());
    if (isReached(position)) {
      return;
    }
    await page.waitForTimeout(POSITION_POLL_INTERVAL_MS);
  }
  throw new Error(`the axis stays at ${await cell.textContent()}`);
}
