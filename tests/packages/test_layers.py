"""A stage of the engine uses only the stages before it."""
import re

from support import ROOT

CORE = ROOT / "src/Straight.Core"


def test_no_stage_reaches_into_a_later_one():
    folders = [CORE / "Runtime", *sorted(CORE.glob("[0-9]-*"))]
    names = [folder.name.split("-")[-1] for folder in folders]
    assert len(names) == 10
    for place, folder in enumerate(folders):
        for source in folder.glob("*.cs"):
            text = source.read_text(encoding="utf-8")
            assert f"namespace Straight.{names[place]};" in text, source.name
            assert set(re.findall(r"using Straight\.(\w+);", text)) <= set(names[:place]), source.name
