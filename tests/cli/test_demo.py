import subprocess

from alphalock.cli._throwaway import ALPHALOCK


def test_the_demo_does_the_whole_job_and_touches_no_real_store(tmp_path, monkeypatch):
    monkeypatch.setenv("ALPHALOCK_DATABASE_URL", f"sqlite:///{tmp_path}/real.db")
    run = subprocess.run([*ALPHALOCK, "demo", "--keep", "kept"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    milestones = ["prespecified, confirmatory", "post_hoc, not confirmatory", "export is valid", "export is NOT valid"]
    places = [run.stdout.index(milestone) for milestone in milestones]
    assert places == sorted(places)
    assert sorted(path.name for path in tmp_path.rglob("*")) == [
        *("export.zip", "kept", "receipt.json", "report.html", "tampered.zip")
    ]
