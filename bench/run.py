"""Measures Straight beside OpenCV's detectors, and prints Markdown tables."""
import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Optional

import numpy as np

import cameras
import explain
import hard_cases
import motion
import picture
import redrawn
import scenes
import shapes
import sheets
import snapshots
import speed
import straight
import structure
from accuracy import Suite
from arrays import Detector, Figures
from detectors import DETECTORS, Straight
from field import Field, gray
from probe import Probe

PARTS = ["accuracy", "sheets", "motion", "camera", "shapes", "snapshots", "drawings", "structure", "speed"]
ABLATION_ROWS = (
    "photo whole F", "photo complete", "noise 20 whole F", "crossings complete", "two textures whole F",
    "windows whole F", "large soft whole F", "false per noise image",
)


def print_table(title: str, rows: Iterable[tuple[str, Figures]]) -> None:
    """Prints each row as soon as it is measured."""
    for i, (name, figures) in enumerate(rows):
        if i == 0:
            print(f"\n| {title:26} | " + " | ".join(f"{column:>8}" for column in figures) + " |")
            print(f"| {'---':26} | " + " | ".join(f"{'---:':>{max(8, len(column))}}" for column in figures) + " |")
        cells = (f"{value:>{max(8, len(column))}.{3 if value < 10 else 1}f}" for column, value in figures.items())
        print(f"| {name:26} | " + " | ".join(cells) + " |", flush=True)


def print_column(title: str, unit: str, figures: Figures) -> None:
    print_table(title, ((name, {unit: value}) for name, value in figures.items()))


def by_row(columns: dict[str, Figures]) -> Iterable[tuple[str, Figures]]:
    for row in next(iter(columns.values())):
        yield row, {name: column[row] for name, column in columns.items()}


def accuracy_rows(suite: Suite, detectors: dict[str, Detector]) -> Iterable[tuple[str, Figures]]:
    for part in Suite.PARTS:
        yield from by_row({name: suite.run(part, detect) for name, detect in detectors.items()})


def field_rows(field: Field, detectors: dict[str, Detector]) -> Iterable[tuple[str, Figures]]:
    """On the rules of grids and on wires, Straight's column is that of its strokes."""
    for part in field.parts:
        drawn = {"straight": DETECTORS["strokes"](), "fast": Straight(mode="strokes", preset="fast")}
        chosen = {name: drawn.get(name, d) if part in ("grids", "wires") else d for name, d in detectors.items()}
        yield from by_row({name: getattr(field, part)(detect) for name, detect in chosen.items()})


def ablation_rows(suite: Suite, field: Optional[Field]) -> Iterable[tuple[str, Figures]]:
    probe = Probe()
    images = [photo for photo, _ in suite.photos]
    for refinement in (None, *probe.refinements):
        name, detect = refinement or "nothing", probe.without(refinement)
        rows = dict(accuracy_rows(suite, {name: detect}))
        time = speed.against_edlines({name: detect}, images[::4])[name]
        figures = {row: rows[row][name] for row in ABLATION_ROWS}
        figures |= hard_cases.measure(detect, probe.without(refinement, strokes=True), suite.seed)
        if field and "large" in field.parts:
            figures["large whole"] = field.large(detect)["large whole"]
        yield name, {**figures, "time / EDLines": time}


def print_speed(suite: Suite, field: Optional[Field], detectors: dict[str, Detector]) -> None:
    images = [photo for photo, _ in suite.photos] + ([] if suite.folder else [scenes.sample()])
    timed = {name: detect for name, detect in detectors.items() if name != "paper"}
    ratios = speed.against_edlines(timed | {name: DETECTORS[name]()
                                            for name in ("straight-2t", "strokes", "strokes-2t")}, images)
    if "paper" in detectors:
        ratios |= speed.against_edlines({"paper": detectors["paper"]}, images[::16])
    print_column("Detector", "time / EDLines", ratios)
    print_table("Request", speed.requests(images).items())
    if field and "large" in field.parts:
        large = [image for image, _, _ in field.photographs]
        timed["straight-2t"] = DETECTORS["straight-2t"]()
        print_column("On the large photographs", "time / EDLines", speed.against_edlines(timed, large))
        print_column("Longest chain of work", "share of the time", {"estimate": Probe().longest_chain(large)})
    print_column("Stage", "share of the time", Probe().stage_shares(images))
    print_column("Size", "time per pixel / 640x480", speed.growth(images))
    print_column("Worst case", "time per pixel / photograph", speed.worst_cases(images))
    print_column("Managed allocation", "bytes a call", {"reused detector": Probe().allocated_bytes(images[0])})
    if sys.platform == "linux":
        print_column("Peak memory", "bytes a pixel", speed.peak_memory(["straight", "edlines", "lsd"], images))


def main() -> None:
    parser = argparse.ArgumentParser(prog="./build.sh bench", description=__doc__)
    parser.add_argument("--photos", type=Path, help="a folder of 640x480 NAME.jpg, with x1,y1,x2,y2 rows in NAME.csv")
    parser.add_argument("--field", type=Path, help="a folder of other real images; docs/figures.md has its layout")
    parser.add_argument("--parts", nargs="*", choices=[*PARTS, "ablation"], default=PARTS)
    parser.add_argument(
        "--detectors", nargs="+", choices=DETECTORS, default=["straight", "fast", "lsd", "edlines", "fld", "hough"]
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--pictures", type=Path, help="write the manual's pictures to this folder")
    parser.add_argument(
        "--explain", nargs=3, metavar=("IMAGE", "X", "Y"), help="tell the decisions near a place, and draw explain.png"
    )
    parser.add_argument("--strokes", action="store_true", help="explain strokes instead of edges")
    arguments = parser.parse_args()
    if arguments.explain:
        path, *place = arguments.explain
        if (image := gray(path)) is None:
            parser.error(f"cannot read {path}")
        explain.explain(image, np.array(place, float), arguments.strokes, Path("explain.png"))
        return

    suite = Suite(arguments.photos, arguments.seed)
    field = Field(arguments.field, arguments.photos) if arguments.field else None
    detectors = {name: DETECTORS[name]() for name in arguments.detectors}
    source = arguments.photos or "generated stand-ins"
    print(f"Straight {straight.__version__} at {straight.cpu_level()}; seed {arguments.seed}; photographs: {source}")
    if arguments.pictures:
        picture.write_all(arguments.pictures)
    if "accuracy" in arguments.parts:
        print_table("Accuracy", accuracy_rows(suite, detectors))
        print_column("Ranking by score", "straight", suite.ranking(straight.Detector()))
        if field:
            print_table("Other real images", field_rows(field, detectors))
    if "sheets" in arguments.parts and field:
        print_table("Pages and drawings", by_row(sheets.measure(arguments.field)))
    if "motion" in arguments.parts and field:
        print_table("Matching and tracking", by_row(motion.measure(arguments.field)))
        print_table("Homographies", by_row(motion.homographies(sorted(arguments.field.glob("views/*")))))
    if "motion" in arguments.parts:
        print_column("Matching", "time / detection", motion.growth([photo for photo, _ in suite.photos]))
    if "camera" in arguments.parts and field:
        print_column("The camera", "straight", cameras.measure(arguments.field, arguments.photos))
    if "shapes" in arguments.parts and field:
        print_column("Shapes", "straight", shapes.quadrilaterals(arguments.field) | shapes.graphs(arguments.field))
    if "snapshots" in arguments.parts and field:
        print_column("Everyday photographs", "straight", snapshots.measure(arguments.field))
    if "drawings" in arguments.parts and field and (redrawings := redrawn.measure(arguments.field)):
        print_table("The DXF, drawn again", by_row(redrawings))
    if "structure" in arguments.parts and field and "manhattan" in field.parts:
        print_table("Order", by_row(structure.measure(field)))
    if "speed" in arguments.parts:
        print_speed(suite, field, detectors)
    if "ablation" in arguments.parts:
        print_table("Without", ablation_rows(suite, field))


if __name__ == "__main__":
    main()
