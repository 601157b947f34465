import shutil

import pytest


@pytest.fixture
def restored(old_dart, tmp_path):
    """A copy of a stored campaign, whose files have placeholders for the paths of the machine that wrote them."""

    def restore(stored):
        folder = shutil.copytree(stored, tmp_path / stored.name)
        for path in folder.rglob("*.json"):
            text = path.read_text().replace("@DART@", str(old_dart.executable))
            path.write_text(text.replace("@CORPUS@", str(tmp_path / "uninstalled")))
        return folder

    return restore
