// The Dash component that holds a Plotly figure, and until plotly.js is there, the server's picture.
"use strict";

window.lifeloss = (() => {
  const { createElement, useEffect, useLayoutEffect, useRef, useState } = window.React;
  const RETRY_MS = 3000;
  const address = document.currentScript.dataset.plotly;
  let loading;

  function plotly() {
    loading ??= new Promise(function load(resolve) {
      const script = Object.assign(document.createElement("script"), { src: address });
      script.onload = () => resolve(window.Plotly);
      script.onerror = () => setTimeout(load, RETRY_MS, resolve);
      document.head.append(script);
    });
    return loading;
  }

  // A trace with `meta: {sets: "year"}` sets that parameter to a clicked point's `customdata`, or
  // to its x if the trace has none. In a graph that selects places, any other trace sets the place.
  function pointClicked({ points }, selectsPlaces) {
    for (const { data, customdata, location, x } of points) {
      const name = data.meta?.sets ?? (selectsPlaces ? "place" : null);
      const value = data.customdata ? customdata : (location ?? x);
      if (name && (value ?? null) !== null) return window.explorer.ask({ [name]: value });
    }
  }

  function Graph({ id, figure, config, height, picture, selectsPlaces }) {
    const chart = useRef();
    const [Plotly, setPlotly] = useState(window.Plotly);
    // Plotly writes into what it is given, and a figure that comes twice is drawn once.
    const content = JSON.stringify({ ...figure, config });

    useEffect(() => {
      plotly().then((loaded) => {
        // A chart below the screen waits until those on it have been painted.
        if (chart.current?.getBoundingClientRect().top < innerHeight) setPlotly(loaded);
        else requestAnimationFrame(() => setTimeout(setPlotly, 0, loaded));
      });
    }, []);
    useLayoutEffect(() => {
      Plotly?.react(chart.current, JSON.parse(content));
    }, [Plotly, content]);
    useLayoutEffect(() => {
      if (!Plotly) return undefined;
      const element = chart.current;
      const size = () => `${element.clientWidth} ${element.clientHeight}`;
      let drawnAt = size();
      const observer = new ResizeObserver(() => {
        if (size() !== drawnAt && element.clientWidth) Plotly.Plots.resize(element).catch(() => {});
        drawnAt = size();
      });
      observer.observe(element);
      element.on("plotly_click", (event) => pointClicked(event, selectsPlaces));
      return () => {
        observer.disconnect();
        Plotly.purge(element);
      };
    }, [Plotly]);

    // components/explorer/first_paint.py writes the same.
    const waiting = [
      picture && createElement("div", { key: 0, className: "picture", dangerouslySetInnerHTML: { __html: picture } }),
      createElement("p", { key: 1, className: "loading" }, "Loading…"),
    ];
    return createElement("div", { id, className: "graph", style: { height } }, createElement("div", { ref: chart }), !Plotly && waiting);
  }

  if (document.querySelector(".graph")) plotly();

  return { Graph, plotly };
})();
