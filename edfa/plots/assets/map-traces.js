// One plan on the map.

/** @import { Plans } from "./plans.js" */
/** @import { Attributes, Leg, Plot, TraceChanges } from "./types.js" */
import { noLines } from "./figures.js";
import { timeText } from "./format.js";

const MOST_ARROWS = 60;

/**
 * @param {Plot} plot
 * @param {Plans} plans
 * @param {number} plan
 * @param {Leg[]} inherited
 * @returns {TraceChanges}
 */
export function mapTraces(plot, plans, plan, inherited) {
  const { x, y, labels, units } = plans.replay;
  const styles = plot.data.filter((trace) => trace.name === "route");
  const lines = styles.map(noLines);
  /** @type {Attributes} */
  const arrows = { x: [], y: [], "marker.angle": [], "marker.color": [] };
  /** @type {Attributes} */
  const customers = { x: x.slice(1), y: y.slice(1), hovertext: [], "marker.color": [] };
  const length = (/** @type {Leg} */ [from, to]) => Math.hypot(x[to] - x[from], y[to] - y[from]);
  const routes = plans.routesOf(plan);
  const numbers = plans.numberRoutes(routes);
  for (const [index, route] of routes.entries()) {
    const style = numbers[index] % styles.length;
    const colour = styles[style].line.color;
    const path = [0, ...route.map(({ stop }) => stop), 0];
    lines[style].x.push(...path.map((stop) => x[stop]), null);
    lines[style].y.push(...path.map((stop) => y[stop]), null);
    for (const { stop, arrival } of route) {
      customers["marker.color"][stop - 1] = colour;
      const when = timeText(arrival, units.clock);
      customers.hovertext[stop - 1] = `${labels[stop]}<br>arrival ${when}, vehicle ${numbers[index] + 1}`;
    }
    // Arrows go on the longest legs, where they hide no customer.
    /** @type {Leg[]} */
    const legs = path.slice(1).map((to, leg) => [path[leg], to]);
    const most = Math.ceil(Math.min(legs.length / 3, MOST_ARROWS / routes.length));
    for (const [from, to] of legs.sort((a, b) => length(b) - length(a)).slice(0, most)) {
      arrows.x.push(0.45 * x[from] + 0.55 * x[to]);
      arrows.y.push(0.45 * y[from] + 0.55 * y[to]);
      arrows["marker.angle"].push((Math.atan2(x[to] - x[from], y[to] - y[from]) * 180) / Math.PI);
      arrows["marker.color"].push(colour);
    }
  }
  const halo = noLines();
  for (const [from, to] of inherited) {
    halo.x.push(x[from], x[to], null);
    halo.y.push(y[from], y[to], null);
  }
  return {
    inherited: [halo],
    route: lines,
    arrows: [arrows],
    customers: [customers],
    depot: [{ hovertext: [labels[0]] }],
  };
}
