import subprocess
import sys
from pathlib import Path

import pandas as pd

BETAFLOW = str(Path(sys.executable).with_name("betaflow"))


def run_cases(folder, table):
    (folder / "my beams.csv").write_text(table)
    (folder / "mine.yaml").write_text("tapered_beam: {cases: my beams.csv}")
    command = [BETAFLOW, "run", "tapered_beam_cases", "--configfile", "mine.yaml"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_a_users_table_is_answered_in_any_folder(tmp_path):
    done = run_cases(tmp_path, "id,a,b,tan_alpha,length\nA,70,12,0,500\nB,50,10,0.3,100\n")
    assert done.returncode == 0, done.stderr
    cases = pd.read_parquet(tmp_path / "results/tapered_beam/cases.parquet").set_index("id")
    assert cases.loc["A", ["z_critical", "warning"]].tolist() == [0, ""]
    assert "shear" in cases.loc["B", "warning"]


def test_an_impossible_row_is_named(tmp_path):
    done = run_cases(tmp_path, "a,b\n18,12\n18,-1\n")
    assert done.returncode != 0
    assert "my beams.csv, row 3, column 'b': -1 must be above 0" in done.stderr
    assert "Traceback" not in done.stderr
