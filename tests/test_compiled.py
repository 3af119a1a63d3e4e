import os
import subprocess
import sys

import pytest

MODULE = "from betaflow.compiled import compiled\nprint(compiled(lambda x: 2 * x)(21))\n"


@pytest.mark.parametrize("usable", [True, False])
def test_nothing_is_written_beside_the_source(tmp_path, usable):
    (source := tmp_path / "source").mkdir()
    (source / "double.py").write_text(MODULE)
    home = tmp_path / "home"
    (home.mkdir if usable else home.touch)()
    environment = {**os.environ, "HOME": str(home), "XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": ""}
    assert subprocess.check_output([sys.executable, source / "double.py"], env=environment).strip() == b"42"
    assert [path.name for path in source.iterdir()] == ["double.py"]
    assert any(tmp_path.rglob("*.nbc")) == usable
