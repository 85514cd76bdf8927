"""What can be checked of the container files without a Docker engine."""

import json
import re
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_image_is_built_from_files_that_exist_and_are_not_ignored():
    kept = (ROOT / ".dockerignore").read_text().split()
    sources = [source for line in re.findall("^COPY (?!--from)(.*)", DOCKERFILE, re.M) for source in line.split()[:-1]]
    assert sources
    assert all(list(ROOT.glob(source)) and f"!{source}" in kept for source in sources)


def test_the_image_does_not_run_as_root():
    assert int(re.findall(r"^USER (\d+)$", DOCKERFILE, re.M)[-1]) > 0


def test_the_health_check_passes_on_a_ready_server_and_fails_on_an_error(server):
    _, option, code = json.loads(re.search(r"HEALTHCHECK .*\n\s*CMD (.*)", DOCKERFILE)[1])
    code = code.replace("8000", str(server.port))
    assert subprocess.call([sys.executable, option, code]) == 0
    assert subprocess.call([sys.executable, option, code.replace("/readyz", "/v1/me")]) == 1


def test_compose_has_no_default_secret_and_publishes_only_the_service_on_loopback():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    variables = [pair for service in services.values() for pair in service.get("environment", {}).items()]
    secrets = [value for name, value in variables if re.search("PASSWORD|TOKEN", name)]
    assert len(secrets) == 3
    assert all(re.fullmatch(r"\$\{\w+(:\?.*|:-)\}", value) for value in secrets)
    assert [port[:10] for service in services.values() for port in service.get("ports", [])] == ["127.0.0.1:"]
