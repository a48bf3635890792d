"""The paper's four variants on Solomon's set: totals, CPU time, and the ratio to plain Python."""

import argparse
import time

import edfa
from edfa.algorithms import registry
from edfa.experiments.publish import paper
from edfa.io import samples
from tests.reference import Reference


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--reference", nargs="*", default=["R101"], help="instances that plain Python runs too")
    options = parser.parse_args()
    instances = [edfa.load(name) for name in samples.solomon_names()]
    edfa.solve(instances[0], "HR-OF")

    print("| variant | vehicles | paper | distance | paper | CPU s a run |\n|---|---|---|---|---|---|")
    times = []
    for variant in paper.BEST_FIRST:
        paper_vehicles, paper_distance = paper.totals(variant)
        began = time.process_time()
        plans = [edfa.solve(one, variant, seed=seed + 1).best for one in instances for seed in range(options.seeds)]
        times.append((time.process_time() - began) / len(plans))
        vehicles = sum(plan.vehicles for plan in plans) / options.seeds
        distance = sum(plan.distance for plan in plans) / options.seeds
        print(
            f"| {variant} | {vehicles:.1f} ({vehicles / paper_vehicles - 1:+.1%}) | {paper_vehicles:.1f} "
            f"| {distance:,.0f} ({distance / paper_distance - 1:+.1%}) | {paper_distance:,.0f} | {times[-1]:.3f} |"
        )
    print(f"\nMean: {sum(times) / len(times):.3f} CPU s a run")
    for name in options.reference:
        _against_plain_python(edfa.load(name))


def _against_plain_python(instance: edfa.Instance) -> None:
    began = time.process_time()
    result = edfa.solve(instance, "HR-OF")
    compiled = time.process_time() - began
    swarms = Reference(instance, registry.resolve("HR-OF")).run()
    plain = time.process_time() - began - compiled
    same = "the same" if result.best.routes in swarms[-1] else "ANOTHER"
    print(
        f"{instance.name}, HR-OF: {compiled:.3f} s, plain Python {plain:.1f} s for {same} plan: {plain / compiled:.0f}x"
    )


if __name__ == "__main__":
    main()
