#!/usr/bin/env python3
"""Lock a strategy, analyse against it, and verify the export, with Python's standard library. See README.md here."""

import csv
import json
import os
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path

URL = os.environ.get("ALPHALOCK_URL", "http://127.0.0.1:8000")
TOKEN = os.environ.get("ALPHALOCK_TOKEN") or sys.exit("Set ALPHALOCK_TOKEN to your token.")
HERE = Path(__file__).parent
ID = sys.argv[1] if len(sys.argv) > 1 else f"PYTHON-{int(time.time())}"
STUDY = f"/v1/studies/{ID}"


def api(path, body=None, headers=None):
    request = urllib.request.Request(URL + path, body, {"Authorization": f"Bearer {TOKEN}", **(headers or {})})
    try:
        with urllib.request.urlopen(request, timeout=120) as response:
            return response.read()
    except urllib.error.HTTPError as error:
        sys.exit(error.read().decode())


def post(path, **fields):
    """With its key, a request that is sent again records nothing twice."""
    headers = {"Content-Type": "application/json", "Idempotency-Key": ID + path}
    return json.loads(api(path, json.dumps(fields).encode(), headers))


# Before unblinding: draft the strategy, lock it, and file the receipt with the analysis plan.
post("/v1/studies", id=ID, title="An example trial")
draft = post(f"{STUDY}/strategies", name="primary", strategy=json.loads((HERE / "strategy.json").read_text()))
lock = post(f"{STUDY}/strategies/primary/versions/{draft['version']}/lock", strategy_hash=draft["strategy_hash"])
Path(f"{ID}-lock-receipt.json").write_text(json.dumps(lock["receipt"]))
print("Locked", draft["strategy_hash"])

# After the database lock: declare the unblinding, and send the results.
post(f"{STUDY}/unblindings", kind="final", reason="Database lock")
with (HERE / "results.csv").open() as file:
    p_values = {row["hypothesis"]: float(row["p"]) for row in csv.DictReader(file)}
analysis = post(
    f"{STUDY}/analyses",
    strategy_hash=draft["strategy_hash"],
    evidence={"p_values": p_values},
    purpose="final",
    source="Final data cut",
)
Path(f"{ID}-analysis-receipt.json").write_text(json.dumps(analysis["receipt"]))
print("Standing:", analysis["standing"])
for hypothesis in analysis["result"]["hypotheses"]:
    decision = "rejected" if hypothesis["rejected"] else "not rejected"
    print(f"{hypothesis['id']}: adjusted p {hypothesis['adjusted_p']}, {decision}", flush=True)

# For the regulator: open the results to all members, export, and verify without the server.
post(f"{STUDY}/releases", reason="Study report")
Path(f"{ID}.zip").write_bytes(api(f"{STUDY}/export"))
receipts = ["--receipt", f"{ID}-lock-receipt.json", "--receipt", f"{ID}-analysis-receipt.json"]
sys.exit(subprocess.call(["alphalock", "verify", f"{ID}.zip", *receipts, "--replay"]))
