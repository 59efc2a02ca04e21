// Draws a run's curve and a battery's trend.
"use strict";

(() => {
  const HEIGHT_PX = 290;
  /** A load test's whole length, so that its curve grows across a steady axis. */
  const LOAD_TEST_S = 21;

  /** @param {string} name of a CSS variable */
  const colour = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

  /** @param {object} [extra] uPlot axis options */
  function axis(extra) {
    const font = `12px ${getComputedStyle(document.body).fontFamily}`;
    const faint = { stroke: colour("--line"), width: 1 };
    return { stroke: colour("--quiet"), font, grid: faint, ticks: faint, ...extra };
  }

  /**
   * @param {string} unit
   * @param {number} decimals
   */
  const legend = (unit, decimals) => (_plot, value) => (value == null ? "–" : `${value.toFixed(decimals)} ${unit}`);

  /** @param {string} unit */
  const ticks = (unit) => (_plot, values) => values.map((value) => `${Number(value.toFixed(3))} ${unit}`);

  /**
   * A range that is never so narrow that sensor noise looks like an event.
   * @param {number} leastSpan
   */
  const atLeast = (leastSpan) => (_plot, min, max) => {
    const margin = Math.max((max - min) * 0.08, (leastSpan - (max - min)) / 2);
    return [min - margin, max + margin];
  };

  /**
   * @param {HTMLElement} host
   * @param {object} options uPlot options, without the size
   * @param {number[][]} data
   */
  function plot(host, options, data) {
    const chart = new uPlot({ width: host.clientWidth, height: HEIGHT_PX, ...options }, data, host);
    new ResizeObserver(() => chart.setSize({ width: host.clientWidth, height: HEIGHT_PX })).observe(host);
    return chart;
  }

  /**
   * @param {number} lastS
   * @returns {[string, number]} a unit that suits a run of this length, and its size in seconds
   */
  function timeUnit(lastS) {
    if (lastS > 2 * 3600) {
      return ["h", 3600];
    }
    return lastS > 300 ? ["min", 60] : ["s", 1];
  }

  /** @param {HTMLElement} host */
  function followCurve(host) {
    let chart = null;
    let unit = "s";
    /** The run and the sample count last asked for; a service moves on from run to run. */
    let asked = "";

    /** @param {{seconds: number[], volts: number[], amps: number[]}} curve */
    function draw(curve) {
      const [newUnit, unitS] = timeUnit(curve.seconds.at(-1) ?? 0);
      const data = [curve.seconds.map((seconds) => seconds / unitS), curve.volts, curve.amps];
      unit = newUnit;
      host.closest("[hidden]")?.removeAttribute("hidden");
      chart ??= plot(host, {
        scales: { x: { time: false }, volts: { range: atLeast(0.5) }, amps: { range: atLeast(1) } },
        axes: [
          axis({ space: 70, values: (self, values) => ticks(unit)(self, values) }),
          axis({ scale: "volts", size: 66, stroke: colour("--volts"), values: ticks("V") }),
          axis({ scale: "amps", size: 62, side: 1, stroke: colour("--amps"), values: ticks("A"), grid: { show: false } }),
        ],
        series: [
          { label: "Time", value: (self, value) => legend(unit, 2)(self, value) },
          { label: "Voltage", scale: "volts", stroke: colour("--volts"), width: 2.5, value: legend("V", 2), points: { show: false } },
          { label: "Current", scale: "amps", stroke: colour("--amps"), width: 1.5, dash: [6, 4], value: legend("A", 2), points: { show: false } },
        ],
      }, data);
      chart.setData(data);
      if (document.getElementById("live-state")?.dataset.growing === "true") {
        chart.setScale("x", { min: 0, max: Math.max(LOAD_TEST_S / unitS, data[0].at(-1)) });
      }
      host.dataset.points = String(curve.seconds.length);
    }

    /** @param {{run: string, count: number}} wanted */
    async function load({ run, count }) {
      const wanted = `${run} ${count}`;
      if (count === 0 || wanted === asked) {
        return;
      }
      asked = wanted;
      try {
        const curve = await (await fetch(`/runs/${run}/curve.json`)).json();
        if (wanted === asked) {
          draw(curve);
        }
      } catch {
        // The next refresh asks again.
        asked = "";
      }
    }

    document.addEventListener("cellbench:samples", (event) => load(event.detail));
    if (host.dataset.run) {
      load({ run: host.dataset.run, count: Number(host.dataset.samples) });
    }
  }

  /** @param {HTMLElement} host */
  function drawTrend(host) {
    /** @type {{unixS: number[], low: number[], estimate: number[], high: number[], rated: ?number}} */
    const trend = JSON.parse(host.dataset.trend);
    const amps = legend("A", 0);
    const bound = { stroke: colour("--field"), width: 1, value: amps, points: { show: false } };
    const rated = { label: "Rated", stroke: colour("--ink"), dash: [6, 4], value: amps, points: { show: false } };
    const date = (_plot, unixS) => (unixS == null ? "–" : uPlot.fmtDate("{D} {MMM} {YYYY}")(new Date(unixS * 1000)));
    plot(host, {
      scales: { y: { range: (_plot, _min, max) => [0, max * 1.1] } },
      axes: [axis({ space: 110, values: (self, splits) => splits.map((unixS) => date(self, unixS)) }), axis({ size: 62, values: ticks("A") })],
      bands: [{ series: [3, 2], fill: "rgb(128 150 160 / 18%)" }],
      series: [
        { label: "Date", value: date },
        { label: "Estimate", stroke: colour("--volts"), width: 2.5, value: amps, points: { show: true, size: 8, fill: colour("--volts") } },
        { label: "Low", ...bound },
        { label: "High", ...bound },
        ...(trend.rated ? [rated] : []),
      ],
    }, [trend.unixS, trend.estimate, trend.low, trend.high, ...(trend.rated ? [trend.unixS.map(() => trend.rated)] : [])]);
  }

  document.querySelectorAll("#curve").forEach(followCurve);
  document.querySelectorAll("[data-trend]").forEach(drawTrend);
})();
