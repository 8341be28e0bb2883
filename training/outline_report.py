"""Scores the committed outline network on new generated scenes: its proposals, its first answers and its confidences.

It needs the Python package and the probe.
"""
import argparse
from typing import NamedTuple

import numpy as np

import straight
from documents.scenes import scene
from outline_examples import RIGHT_OVERLAP, hypotheses_of, overlaps
from sampling import Array

CONFIDENCE_EDGES = (0, 0.25, 0.5, 0.75, 0.9, 1)


class Outcomes(NamedTuple):
    """One value for each scene that has things, and then one for each quadrilateral that was reported."""
    is_proposed: Array
    is_first_right: Array
    confidences: Array
    is_right: Array


def outcomes(seed: int, scenes: int) -> Outcomes:
    """An outline that the generator calls neither right nor wrong is left out."""
    by_scene = []
    by_answer: list[tuple[float, bool]] = []
    for index in range(scenes):
        generated = scene(seed, index)
        found = straight.quadrilaterals(generated.image, mode="strokes" if generated.is_drawn else "edges")
        corners = np.asarray(found.corners, np.float32)
        is_right = overlaps(corners, generated.things, generated.image.shape).max(axis=1) >= RIGHT_OVERLAP
        is_ignored = overlaps(corners, generated.ignored, generated.image.shape).max(axis=1) >= RIGHT_OVERLAP
        counts = is_right | ~is_ignored
        by_answer += zip(found.confidences[counts], is_right[counts])
        if len(generated.things):
            is_proposed = (hypotheses_of(generated).overlaps >= RIGHT_OVERLAP).any()
            by_scene.append((is_proposed, is_right[counts][:1].any()))
    return Outcomes(*np.transpose(by_scene), *np.transpose(by_answer))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2, help="any but that of the training")
    parser.add_argument("--scenes", type=int, default=2000)
    args = parser.parse_args()
    result = outcomes(args.seed, args.scenes)
    print(f"a thing is among the proposals in {result.is_proposed.mean():.1%} of the scenes that have one, "
          f"and comes first in {result.is_first_right.mean():.1%}")
    for low, high in zip(CONFIDENCE_EDGES, CONFIDENCE_EDGES[1:]):
        within = (result.confidences > low) & (result.confidences <= high)
        right_share = result.is_right[within].mean()
        print(f"confidence {low} to {high}: {within.sum()} answers, of which {right_share:.0%} are right")


if __name__ == "__main__":
    main()
