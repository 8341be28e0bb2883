"""The order by structure beside that by score: sAP10 on York Urban's held-out third, and the time of a detection."""
import speed
import straight
from arrays import Array, Figures
from detectors import Straight, rows
from field import Field, gray, structural_ap, table

# The last of each so many photographs was held out of the training. training/train_structure.py must agree.
HELD_OUT_PERIOD = 3


class ByStructure:
    """It keeps the confidences of its last result, as the scores that rank it."""

    def __init__(self) -> None:
        self._detector = straight.Detector(order="structure")

    def __call__(self, image: Array) -> Array:
        found = self._detector.detect(image)
        self.scores = found.confidences
        return rows(found.lines)


def measure(field: Field) -> dict[str, Figures]:
    cases = [(gray(field.photos / f"{path.stem}.jpg"), table(path)) for path in field.files("manhattan/*.csv")]
    held_out = cases[HELD_OUT_PERIOD - 1::HELD_OUT_PERIOD]
    times = speed.against_edlines({"score": Straight(), "structure": ByStructure()}, [image for image, _ in cases])
    return {
        "score": {"sAP10, held out": structural_ap(Straight(), held_out), "time / EDLines": times["score"]},
        "structure": {"sAP10, held out": structural_ap(ByStructure(), held_out), "time / EDLines": times["structure"]},
    }
