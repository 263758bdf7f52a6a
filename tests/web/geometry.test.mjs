// The arithmetic of the panel's views and timeline, without a browser. `cargo test --test web` runs this file.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Viewport, bodyExtent, visibleInterval } from "../../src/web/assets/geometry.js";
import { stepCurve } from "../../src/web/assets/step-curve.js";

test("a cylinder reaches its radius in its plane, and its excursion across it", () => {
  // The centre is 10 on axis 2 and 20 on axis 0, and the excursion runs along axis 1.
  const cylinder = { axes: [2, 0, 1], points: [[10, 20]], radius: 5, excursion: [1, 3] };

  assert.deepEqual(bodyExtent(cylinder, 0), { low: 15, high: 25 });
  assert.deepEqual(bodyExtent(cylinder, 1), { low: 1, high: 3 });
  assert.deepEqual(bodyExtent(cylinder, 2), { low: 5, high: 15 });
});

test("a view grows by sixths of what is fixed in it", () => {
  // A step is 60 / 6 = 10. There is one on each side, and a moving position beyond 40 adds another.
  assert.deepEqual(visibleInterval([-30, 30], [0]), { low: -40, high: 40 });
  assert.deepEqual(visibleInterval([-30, 30], [39]), { low: -40, high: 40 });
  assert.deepEqual(visibleInterval([-30, 30], [41]), { low: -40, high: 50 });
});

test("the tighter direction sets the scale, and y points up", () => {
  // Inside the margin of 34 px, 400 px by 200 px are left for 100 mm by 100 mm. The centre, 50 mm,
  // lies at the pixel (217, 117), and 60 mm is 20 px from there.
  const viewport = new Viewport(434, 234, { low: 0, high: 100 }, { low: 0, high: 100 });

  assert.equal(viewport.pxPerMm, 2);
  assert.equal(viewport.x(60), 217 + 20);
  assert.equal(viewport.y(60), 117 - 20);
});

test("a pulse within one column of the timeline still reaches its full height", () => {
  const changes = [
    { cycle: 0, value: false },
    { cycle: 10_000, value: true },
    { cycle: 10_001, value: false },
  ];

  // 20,000 cycles fill 1000 columns, so the pulse is in column 500. FALSE lies at y = 24, and TRUE at y = 4.
  assert.equal(stepCurve(changes, 20_000, 20_000), "M0 24V24V24V24H500V4V24V24H1000");
});
