"""Makes the weights of the network that orders segments by structure, from two thirds of some labelled photographs.

It prints the figures of the other third. `./build.sh train-structure` runs this; docs/structure.md explains it.
"""
import argparse
from pathlib import Path

import cv2
import numpy as np

from sampling import Array
from structure_examples import Examples, average_precision, examples_of, transformed
from structure_network import calibrated, fit, probabilities

WEIGHTS = Path(__file__).resolve().parent.parent / "src/Straight.Core/Answers/Structure/structure.bin"

# The last of each so many photographs, in the order of their names, is held out. bench/structure.py must agree.
HELD_OUT_PERIOD = 3

# The scale of each copy that is learnt from, and whether it is mirrored. The first is the photograph itself.
COPIES = ((1, False), (1, True), (0.6, False), (0.8, True), (1.25, False), (1.6, False), (2, True), (3, False))

# A photograph's segments are weighted by its number of labels to this power. Some have twenty times as many as others,
# and would decide alone.
LABEL_COUNT_POWER = -0.5

CONFIDENCE_EDGES = (0, 0.05, 0.1, 0.2, 0.3, 0.5, 1)

# The share of main lines is reported among so many of each photograph's first segments.
FIRST_COUNT = 50


def read_photographs(photos: Path, labels: Path) -> list[tuple[Array, Array]]:
    """Each gray photograph with its labels, in the order of their names."""
    photographs = []
    for path in sorted(labels.glob("*.csv")):
        photo = photos / f"{path.stem}.jpg"
        image = cv2.imread(str(photo), cv2.IMREAD_GRAYSCALE) if photo.is_file() else None
        if image is None:
            raise SystemExit(f"cannot read {photo}, which {path} labels")
        rows = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
        if rows.shape[1] != 4:
            raise SystemExit(f"{path} must have a header, and then rows of x1,y1,x2,y2")
        photographs.append((image, rows))
    if len(photographs) < HELD_OUT_PERIOD:
        raise SystemExit(f"{labels} holds {len(photographs)} CSV files, but {HELD_OUT_PERIOD} or more are needed")
    return photographs


def train(photographs: list[list[Examples]], seed: int) -> Array:
    """The floats of structure.bin, from the copies of each photograph.

    Of the segments that match one label, that of the best score is taught as right. The calibration counts the one that
    the network itself puts first, as a user of the order would, and only in the photographs as they are.
    """
    images = [examples for copies in photographs for examples in copies]
    features = np.concatenate([examples.features for examples in images])
    targets = np.concatenate([examples.hits(examples.scores) for examples in images])
    importances = [np.full(len(examples.scores), examples.label_count**LABEL_COUNT_POWER) for examples in images]
    weights = fit(features, targets, np.concatenate(importances), seed)

    originals = [copies[0] for copies in photographs]
    features = np.concatenate([examples.features for examples in originals])
    targets = np.concatenate([examples.hits(probabilities(weights, examples.features)) for examples in originals])
    return calibrated(weights, features, targets).astype("<f4")


def cross_validate(photographs: list[list[Examples]], folds: int, seed: int) -> list[Array]:
    """The confidences of each photograph's segments, from weights that were fitted without its fold."""
    weights = [
        train([copies for index, copies in enumerate(photographs) if index % folds != fold], seed)
        for fold in range(folds)
    ]
    return [probabilities(weights[index % folds], copies[0].features) for index, copies in enumerate(photographs)]


def report(title: str, images: list[Examples], confidences: list[Array]) -> None:
    print(f"{title}, {len(images)} photographs")
    for name, keys in (("score", [examples.scores for examples in images]), ("structure", confidences)):
        each = [average_precision([examples], [own]) for examples, own in zip(images, keys)]
        first = [examples.hits(own)[np.argsort(-own)[:FIRST_COUNT]] for examples, own in zip(images, keys)]
        print(f"  by {name}: sAP10 {average_precision(images, keys):.1f}, and {np.mean(each):.1f} for each alone; "
              f"{np.concatenate(first).mean():.0%} of the first {FIRST_COUNT} are labelled")

    is_hit = np.concatenate([examples.hits(own) for examples, own in zip(images, confidences)])
    stated = np.concatenate(confidences)
    for low, high in zip(CONFIDENCE_EDGES, CONFIDENCE_EDGES[1:]):
        within = (stated > low) & (stated <= high)
        if within.any():
            print(f"  confidence {low} to {high}: {within.sum()} segments, with a mean of {stated[within].mean():.2f}, "
                  f"of which {is_hit[within].mean():.2f} are labelled")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./build.sh train-structure", description=__doc__)
    parser.add_argument("--photos", type=Path, required=True, metavar="FOLDER", help="holds each NAME.jpg")
    parser.add_argument("--labels", type=Path, required=True, metavar="FOLDER", help="holds each NAME.csv")
    parser.add_argument("--folds", type=int, choices=range(2, 11), metavar="N",
                        help="only cross-validate within the two thirds, as any change should be judged")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", type=Path, default=WEIGHTS)
    args = parser.parse_args()

    photographs = read_photographs(args.photos, args.labels)
    held_out = photographs[HELD_OUT_PERIOD - 1::HELD_OUT_PERIOD]
    del photographs[HELD_OUT_PERIOD - 1::HELD_OUT_PERIOD]
    fitted = [[examples_of(*transformed(*photograph, *copy)) for copy in COPIES] for photograph in photographs]
    if args.folds:
        report("Cross-validated", [copies[0] for copies in fitted], cross_validate(fitted, args.folds, args.seed))
        return

    weights = train(fitted, args.seed)
    args.output.write_bytes(weights.tobytes())
    print(f"Wrote {len(weights)} weights, fitted on {len(fitted)} photographs, to {args.output}")
    images = [examples_of(*photograph) for photograph in held_out]
    report("Held out", images, [probabilities(weights, examples.features) for examples in images])


if __name__ == "__main__":
    main()
