// What happened to one member in one frame, in words.

const FORMATS = [0, 1, 2].map((n) => new Intl.NumberFormat("en", { minimumFractionDigits: n, maximumFractionDigits: n }));
const decimal = (value, digits) => FORMATS[digits].format(value);
const signed = (value, digits) => (+value.toFixed(digits) < 0 ? "−" : "+") + decimal(Math.abs(value), digits);
const count = (n, noun) => `${decimal(n, 0)} ${noun}${n === 1 ? "" : "s"}`;
const capital = (text) => text[0].toUpperCase() + text.slice(1);

// `legacy` names what the member inherited, if anything.
function story(run, frame, before, member, legacy) {
  const name = `${capital(run.member)} ${member + 1}`;
  const size = frame.plans.length;
  if (frame === before) return `The start. Each point in the swarm is a whole plan: click one to see its routes.`;
  if (member >= before.plans.length) return `${name} has just joined the swarm, which now has ${size}.`;
  const [now, then] = [frame.plans[member], before.plans[member]];
  const [fleet, length] = [run.vehicles[now] - run.vehicles[then], run.distances[now] - run.distances[then]];
  const deeds = [];
  const leader = frame.drawnBy[member];
  if (legacy) {
    const other = before.plans[leader];
    const dimmer = run.ranks[other] > run.ranks[then];
    const aside = dimmer ? ", a dimmer one with a useful piece," : "";
    deeds.push(`inherited ${legacy} (marked in gold) from ${run.member} ${leader + 1}${aside}`);
  } else {
    if (leader >= 0) deeds.push(`was drawn by ${run.member} ${leader + 1}`);
    else if (run.member === "firefly") deeds.push(size > 1 ? "followed nobody" : "searched alone");
    if (frame.tried[member]) deeds.push(`tried ${count(frame.tried[member], "successor")} (changed plans)`);
  }
  const since = frame.number - before.number > 1 ? ` since generation ${before.number}` : "";
  const vehicles = fleet ? `${count(Math.abs(fleet), "vehicle")} ${fleet < 0 ? "fewer" : "more"}, ` : "";
  const outcome = now === then ? `kept its plan${since}` : `moved${since}: ${vehicles}distance ${signed(length, 2)}`;
  const moved = frame.plans.filter((plan, i) => plan !== before.plans[i]).length;
  const growsLater = run.frames.at(-1).plans.length > 1 ? " The swarm forms later, once the fleet is small." : "";
  const others = size > 1 ? ` In the whole swarm, ${moved} of ${size} moved.` : growsLater;
  return `${name} ${deeds.join(", ")}${deeds.length ? " and " : ""}${outcome}.${others}`;
}
