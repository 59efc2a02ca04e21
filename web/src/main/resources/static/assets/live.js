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
  const STALE_AFTER_MS = 8000;
  const REOPEN_AFTER_MS = 5000;

  /** @type {Map<string, string>} each live part's last HTML, by id */
  const lastSwapped = new Map();
  /** @type {WeakMap<Element, number>} when each countdown reaches zero */
  const deadlines = new WeakMap();
  /** @type {?EventSource} */
  let stream = null;
  let freshAt = Date.now();

  /** A browser allows six connections to a host. Streams held by hidden tabs could leave none for Stop. */
  function listenWhileVisible() {
    stream?.close();
    if (poller.isConnected && poller.dataset.stream && !document.hidden) {
      stream = new EventSource(poller.dataset.stream);
      stream.addEventListener("message", () => htmx.trigger(poller, "nudged"));
      stream.addEventListener("error", () => setTimeout(reopenIfGivenUp, REOPEN_AFTER_MS));
    }
  }

  /** A browser reopens a stream that broke, but not one that was refused, as by a proxy while a replica starts. */
  function reopenIfGivenUp() {
    if (stream?.readyState === EventSource.CLOSED) {
      listenWhileVisible();
    }
  }

  /**
   * @param {string} id
   * @param {boolean} shown
   */
  function show(id, shown) {
    document.getElementById(id)?.toggleAttribute("hidden", !shown);
  }

  /** @param {boolean} stale */
  function showStale(stale) {
    show("stale", stale);
    document.body.classList.toggle("out-of-date", stale);
  }

  /** @param {number} seconds */
  const span = (seconds) => (seconds > 120 ? `${Math.ceil(seconds / 60)}\u00a0min` : `${seconds}\u00a0s`);

  function tick() {
    // A tablet that slept has had no failed request yet, but what it shows is just as old.
    const ageMs = Date.now() - freshAt;
    if (poller.isConnected && ageMs > STALE_AFTER_MS) {
      showStale(true);
    }
    document.getElementById("stale-age").textContent = span(Math.round(ageMs / 1000));
    for (const clock of document.querySelectorAll("[data-remaining-ms]")) {
      const deadline = deadlines.get(clock) ?? performance.now() + Number(clock.getAttribute("data-remaining-ms"));
      deadlines.set(clock, deadline);
      const seconds = Math.max(0, Math.ceil((deadline - performance.now()) / 1000));
      clock.textContent = span(seconds);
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
    show("stop-note", state.stopping === "true");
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

  // An unchanged part stays, so that a selection or a tap in it is not lost. A frame with a shape stays while that does.
  document.addEventListener("htmx:oobBeforeSwap", (event) => {
    const { target, fragment } = event.detail;
    const fresh = fragment.firstElementChild;
    event.detail.shouldSwap = fresh.dataset.shape ? fresh.dataset.shape !== target.dataset.shape : lastSwapped.get(target.id) !== fresh.outerHTML;
    lastSwapped.set(target.id, fresh.outerHTML);
  });

  document.addEventListener("htmx:beforeSwap", (event) => {
    if (new URL(event.detail.xhr.responseURL).pathname === "/login") {
      event.detail.shouldSwap = false;
      location.reload();
    }
  });

  document.addEventListener("htmx:afterRequest", (event) => {
    if (event.detail.elt === poller) {
      if (event.detail.successful) {
        freshAt = Date.now();
      }
      showStale(!event.detail.successful);
      applyState();
    } else {
      event.detail.elt.querySelector(".unsent")?.toggleAttribute("hidden", event.detail.successful);
      if (event.detail.elt.id === "stop-bar" && event.detail.successful) {
        show("stop-note", true);
      }
    }
  });

  // A page that Back restores from memory shows what was true when it was left.
  addEventListener("pageshow", (event) => event.persisted && htmx.trigger(poller, "nudged"));

  setInterval(tick, TICK_MS);
  document.addEventListener("DOMContentLoaded", applyState);
})();
