"""The explorer's frames a second at N = 1023, in headless Chromium at 1920 × 1080.

    python tests/benchmarks/frame_rate.py

A browser draws at most 60 a second, so the time that the page's own code takes is shown too.
"""

import sys
import tempfile
from pathlib import Path
from statistics import mean, quantiles

import mganalytic as mg

sys.path.insert(0, str(Path(__file__).parents[1]))

from visit import Visit

SECONDS = 3
PRESETS = ("multinomial", "scaling", "kinetic", "waiting")
# The preset, m, and steps a second. At 8 every frame is a glide, and at 64 every frame is a step.
CASES = [(preset, m, speed) for preset in PRESETS for m, speed in [(1, 8), (3, 64), (3, 1024)]]

TIME_CALLBACKS = """
const request = requestAnimationFrame;
window.frameLog = [];
window.requestAnimationFrame = (callback) => request((time) => {
  const began = performance.now();
  callback(time);
  frameLog.push([time, performance.now() - began]);
});"""

PLAY = """async ([m, speed, seconds]) => {
  explorer.session.choose({ m });
  explorer.session.show({ speed, playing: true });
  frameLog.length = 0;
  await new Promise((done) => setTimeout(done, 1000 * seconds));
  return [...frameLog];
}"""


def main():
    with tempfile.TemporaryDirectory() as folder, Visit("chromium", Path(folder)) as visit:
        visit.open(mg.explore(Path(folder, "explorer.html")).path, size=(1920, 1080), moving=True)
        visit.driver.execute_script(TIME_CALLBACKS)
        print("preset       m  steps/s  frames/s  ms a frame: mean  95th percentile")
        for preset, m, speed in CASES:
            visit.click(f"#{preset}")
            frames = visit.drawn(f"({PLAY})(given)", m, speed, SECONDS)
            times, costs = zip(*frames, strict=True)
            rate = 1000 * (len(set(times)) - 1) / (times[-1] - times[0])
            slow = quantiles(costs, n=20)[-1]
            print(f"{preset:12} {m}  {speed:7}  {rate:8.1f}  {mean(costs):16.1f}  {slow:15.1f}")


if __name__ == "__main__":
    main()
