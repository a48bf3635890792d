
// Streamlit's entry point, appended to player.js.

function loadPlotly(path) {
  window.edfaPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: path, onerror: reject });
    script.onload = () => resolve(window.Plotly);
    document.head.append(script);
  });
  return window.edfaPlotly;
}

export default function ({ data, parentElement }) {
  // Players outlive their place in the page, so a rerun or a page switch keeps position and zoom.
  const players = (window.edfaPlayers ??= {});
  const player = (players[data.name] ??= new Player());
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  loadPlotly(data.library).then((Plotly) => player.load(Plotly, data.lanes));
}
