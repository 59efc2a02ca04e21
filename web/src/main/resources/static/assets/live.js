// Keeps a page current. htmx fetches the page again and swaps in the parts marked hx-swap-oob;
// this script tells it when, and works what must not be swapped: the controls and the countdown.
"use strict";

(() => {
  const poller = document.getElementById("poller");
  if (!poller) {
    return;
  }
  const REQUEST_TIMEOUT_MS = 4000;
  const TICK_MS = 100;

  /** @type {Map<string, string>} each live part's last HTML, by id */
  const lastSwapped = new Map();
  /** @type {WeakMap<Element, number>} when each countdown reaches zero */
  const deadlines = new WeakMap();
  /** @type {?EventSource} */
  let stream = null;

  /** A browser allows six connections to a host. Streams held by hidden tabs could leave none for Stop. */
  function listenWhileVisible() {
    stream?.close();
    if (poller.isConnected && poller.dataset.stream && !document.hidden) {
      stream = new EventSource(poller.dataset.stream);
      stream.addEventListener("message", () => htmx.trigger(poller, "nudged"));
    }
  }

  /**
   * @param {string} id
   * @param {boolean} shown
   */
  function show(id, shown) {
    document.getElementById(id)?.toggleAttribute("hidden", !shown);
  }

  function tick() {
    for (const clock of document.querySelectorAll("[data-remaining-ms]")) {
      const deadline = deadlines.get(clock) ?? performance.now() + Number(clock.getAttribute("data-remaining-ms"));
      deadlines.set(clock, deadline);
      const seconds = Math.max(0, Math.ceil((deadline - performance.now()) / 1000));
      clock.textContent = seconds > 120 ? `${Math.ceil(seconds / 60)}\u00a0min` : `${seconds}\u00a0s`;
    }
  }

  /** @param {string} point of a calibration, or empty */
  function askFor(point) {
    const form = document.getElementById("reference");
    if (form && form.elements.point.value !== point) {
      form.elements.point.value = point;
      form.elements.value.value = "";
      form.querySelector(".answer").replaceChildren();
    }
    show("reference", point !== "");
  }

  function applyState() {
    tick();
    const state = document.getElementById("live-state")?.dataset;
    if (!state) {
      return;
    }
    show("stop-bar", state.stoppable === "true");
    show("afterwards", state.stoppable !== "true");
    show("adjust", state.adjustable === "true");
    askFor(state.point ?? "");
    document.querySelectorAll(".starts").forEach((button) => button.toggleAttribute("disabled", state.ready !== "true"));
    if (state.stoppable !== "true") {
      document.getElementById("stop-note")?.replaceChildren();
    }
    if (state.run) {
      document.dispatchEvent(new CustomEvent("cellbench:samples", { detail: { run: state.run, count: Number(state.samples) } }));
    }
    if (state.done === "true") {
      stream?.close();
      poller.remove();
    }
  }

  htmx.config.timeout = REQUEST_TIMEOUT_MS;
  listenWhileVisible();
  document.addEventListener("visibilitychange", listenWhileVisible);

  // Keeps the sign-in page from sending the user back to one of these requests.
  document.addEventListener("htmx:configRequest", (event) => {
    event.detail.headers["X-Requested-With"] = "XMLHttpRequest";
  });

  // An unchanged part stays, so that a selection or a tap in it is not lost.
  document.addEventListener("htmx:oobBeforeSwap", (event) => {
    const html = event.detail.fragment.firstElementChild.outerHTML;
    event.detail.shouldSwap = lastSwapped.get(event.detail.target.id) !== html;
    lastSwapped.set(event.detail.target.id, html);
  });

  document.addEventListener("htmx:beforeSwap", (event) => {
    if (new URL(event.detail.xhr.responseURL).pathname === "/login") {
      event.detail.shouldSwap = false;
      location.reload();
    }
  });

  document.addEventListener("htmx:afterRequest", (event) => {
    if (event.detail.elt === poller) {
      show("stale", !event.detail.successful);
      applyState();
    } else {
      event.detail.elt.querySelector(".unsent")?.toggleAttribute("hidden", event.detail.successful);
    }
  });

  setInterval(tick, TICK_MS);
  document.addEventListener("DOMContentLoaded", applyState);
})();
