"""A folder of the engine uses only the folders before it."""
import re

from support import ROOT

CORE = ROOT / "src/Straight.Core"
BEFORE_THE_STAGES = ["Runtime", "Geometry", "Neural", "Proposals", "Judge"]
AFTER_THE_STAGES = ["Paper", "Describing", "Matching", "Tracking", "Calibration", "Structure", "Shapes", "Hough"]


def test_no_folder_reaches_into_a_later_one():
    order = [*BEFORE_THE_STAGES, *sorted(folder.name for folder in CORE.glob("Detection/[0-9]-*")), *AFTER_THE_STAGES]
    names = [folder.split("-")[-1] for folder in order]
    sources = [source for source in CORE.glob("*/**/*.cs") if source != CORE / "Detection/Pipeline.cs"]
    assert sources
    for source in sources:
        folder = next(part for part in source.relative_to(CORE).parts if part not in ("Detection", "Answers"))
        place, text = order.index(folder), source.read_text(encoding="utf-8")
        assert f"namespace Straight.{names[place]};" in text, source.name
        assert set(re.findall(r"using Straight\.(\w+);", text)) <= set(names[:place]), source.name
