"""Check that a built wheel, and pip's install from git, each give a `weighlab` that works away from here."""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, Request, build_opener

ROOT = Path(__file__).resolve().parent.parent
# Where each folder of the checkout lies among the installed packages.
PACKED = {
    "weighlab": ".",
    "instruments": ".",
    "calibrations": ".",
    "templates": "weighlab",
    "static": "weighlab",
    "docs": "weighlab",
}


def output(*command: str | Path, cwd: Path = ROOT, env: dict[str, str] | None = None) -> str:
    return subprocess.run(command, cwd=cwd, env=env, check=True, stdout=subprocess.PIPE, text=True).stdout


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"The installed Weighlab fails this: {what}")


def fetch(address: str) -> str:
    request = Request(address, headers={"Accept-Language": "zh-CN"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as answer:
        return answer.read().decode()


def install(requirement: str, venv: Path) -> None:
    output(sys.executable, "-m", "venv", venv)
    output(
        venv / "bin/pip", "install", "--no-compile", "--constraint", ROOT / "requirements.txt", requirement
    )
    [packages] = venv.glob("lib/python*/site-packages")
    for folder, place in PACKED.items():
        for file in output("git", "ls-tree", "-r", "-z", "--name-only", "HEAD", folder).split("\0")[:-1]:
            expect((packages / place / file).is_file(), f"it holds {file}")


def check_serving(weighlab: Path, home: Path, env: dict[str, str]) -> None:
    command = [str(weighlab), "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=home, env=env, stdout=subprocess.PIPE, text=True) as server:
        try:
            links = (re.search(r"(http://\S+)/setup/\S+", line) for line in server.stdout or ())
            link = next(filter(None, links), None)
            if not link:
                sys.exit("The installed `weighlab serve` printed no set-up link.")
            expect("ok" in fetch(f"{link[1]}/health/"), "/health/ answers")
            page = fetch(link[0])
            expect("初始化实验室" in page, "the set-up page is in Chinese")
            files = re.findall(r'"(/static/[^"]+)"', page)
            expect(files and all(fetch(link[1] + file) for file in files), "static files are served")
            expect("客户指南" in fetch(f"{link[1]}/help/customer/"), "the manual is served")
        finally:
            server.terminate()


def check(requirement: str) -> None:
    print(f"Checking {requirement}", flush=True)
    with TemporaryDirectory() as folder:
        home = Path(folder)
        install(requirement, home / "venv")
        weighlab, env = home / "venv/bin/weighlab", {"HOME": folder, "PATH": os.defpath, "LANG": "C.UTF-8"}
        # The demo issues certificates, so it needs the PDF templates and the fonts.
        output(weighlab, "demo", "--no-serve", cwd=home, env=env)
        check_serving(weighlab, home, env)
        databases = {file.name for file in home.glob(".local/share/weighlab/*.sqlite3")}
        expect(databases == {"demo.sqlite3", "lab.sqlite3"}, "the demo and the lab each have their own file")


def main() -> None:
    with TemporaryDirectory() as folder:
        output(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        [wheel] = Path(folder).glob("*.whl")
        check(str(wheel))
    check(f"git+{ROOT.as_uri()}")


if __name__ == "__main__":
    main()
