"""Third-party BOMs against their model-labelled manifest."""

import json


def test_every_file_gives_the_designators_of_its_manifest(shared, read, statuses):
    files = json.loads((shared / "boms/manifest.json").read_text(encoding="utf-8"))["files"]
    assert files
    for file in files:
        bom, listed = read(shared / "boms" / file["name"]), file["designators"]
        fitted = [ref for refs in listed["fitted"].values() for ref in refs]
        expected = [
            sorted(ref.replace(" ", "") for ref in refs)
            for refs in (fitted, listed["dnp"], listed["non_electrical"])
        ]
        assert [sorted(refs.split()) for refs in statuses(bom)] == expected, file["name"]
        assert sum(line.quantity for line in bom.lines) == file["truth"]["fitted"], file["name"]
