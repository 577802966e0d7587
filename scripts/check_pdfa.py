"""Have veraPDF check every kind of PDF that Weighlab makes, from a sample lab, as PDF/A-3b.

Documents are found by following the links of the staff's pages. One that no link leads to needs a line in
`without_a_link`: the check fails while a module that renders a PDF has not been reached.
"""

import inspect
import json
import os
import re
import subprocess
import sys
from argparse import ArgumentParser
from base64 import b64decode
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from shutil import rmtree
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import parse_qs, urljoin, urlsplit
from zipfile import ZipFile

import django

ROOT = Path(__file__).resolve().parent.parent
_LINK = re.compile(r'<(?:a|iframe) [^>]*(?:href|src)="([/?][^"#]*)')
_NO_DOCUMENTS = ("/static/", "/help/", "/api/", "/offline/")

Documents = Iterator[tuple[str, bytes]]


def open_sample_lab(folder: Path) -> None:
    os.environ |= {"WEIGHLAB_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "weighlab.settings"}
    subprocess.run([sys.executable, ROOT / "manage.py", "demo", "--no-serve"], check=True)
    os.environ["WEIGHLAB_DEMO"] = "true"
    django.setup()


def watch_rendering() -> list[tuple[Path, bytes]]:
    """Gives a list that gains each PDF as it is rendered, with the module that asked for it."""
    from calibrations import pdf

    rendered, render = [], pdf.render

    def watched(*arguments: Any, **options: Any) -> bytes:
        document = render(*arguments, **options)
        rendered.append((Path(inspect.stack(0)[1].filename), document))
        return document

    pdf.render = watched
    return rendered


def signed() -> Documents:
    from calibrations.certificates.models import Certificate

    for certificate in Certificate.objects.all():
        yield f"signed certificate {certificate.pk}", certificate.pdf
        yield f"signed raw record {certificate.pk}", certificate.raw_record_pdf


def behind_links(rendered: list[tuple[Path, bytes]]) -> Documents:
    """Whatever is rendered on request. An upload is no work of ours, and so is not among them."""
    from django.test import Client

    from weighlab.models import User

    printed: set[tuple[str, ...]] = set()
    for login in ("technician", "reviewer", "manager"):
        client, addresses, visited = Client(SERVER_NAME="127.0.0.1"), ["/"], set(printed)
        client.force_login(User.objects.get(username=login))
        while addresses:
            address = addresses.pop()
            parts = urlsplit(address)
            # Mostly, the values in a query only sort, filter and turn pages.
            page = (parts.path, *sorted(parse_qs(parts.query)))
            if page in visited or address.startswith(_NO_DOCUMENTS):
                continue
            visited.add(page)
            before, answer = len(rendered), client.get(address, follow=True)
            for _module, document in rendered[before:]:
                printed.add(page)
                yield address, document
            if answer["Content-Type"].startswith("text/html") and not answer.streaming:
                addresses += (urljoin(address, unescape(link)) for link in _LINK.findall(answer.text))


def without_a_link() -> Documents:
    from calibrations.certificates.models import Certificate
    from calibrations.documents.labels import Paper
    from calibrations.documents.rendering import certificate_pdf, raw_record_pdf
    from calibrations.documents.snapshot import Measurement, Snapshot
    from calibrations.pdf.mending import mend
    from calibrations.printouts.field_form import field_form_of_record
    from calibrations.printouts.labels import labels_pdf, refusals_of_labels
    from calibrations.procedures import PROCEDURES, evaluate, read_record

    certificates = list(Certificate.objects.listed())
    refused = refusals_of_labels(certificates)
    for paper in Paper.values:
        yield (
            f"labels {paper}",
            labels_pdf([each for each in certificates if each.pk not in refused], paper=paper),
        )

    # What the `evaluate` command prints, with no lab.
    record = read_record(PROCEDURES["jjf1247-2010"].examples()["complete"])
    snapshot = Snapshot([Measurement(record, evaluate(record))])
    yield "certificate of a record", certificate_pdf(snapshot)
    yield "raw record of a record", raw_record_pdf(snapshot)
    yield "field form of a record", field_form_of_record(record)

    with ZipFile(ROOT / "tests" / "releases" / "1.0.0.zip") as backup:
        for line in backup.read("tables/certificates_file.jsonl").splitlines():
            number, role, _sha256, content, *_rest = json.loads(line)
            yield f"mended copy {number} {role}", mend(b64decode(content))


def not_reached(rendered: list[tuple[Path, bytes]]) -> set[Path]:
    packages = (ROOT / name for name in ("weighlab", "instruments", "calibrations"))
    modules = (module for package in packages for module in package.rglob("*.py"))
    renders = re.compile(r"\bpdf\.render\(|pdf import .*\brender\b")
    printing = {module for module in modules if renders.search(module.read_text(encoding="utf-8"))}
    return printing - {module for module, _document in rendered}


def failures(verapdf: list[str], files: list[Path]) -> Iterator[str]:
    """veraPDF's exit status does not tell a file that fails from one that it could not read."""
    command = [*verapdf, "--flavour", "3b", "--format", "json", *map(str, files)]
    jobs = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)["report"]["jobs"]
    results = {Path(job["itemDetails"]["name"]).name: job.get("validationResult") for job in jobs}
    for file in files:
        if not (found := results.get(file.name)):
            yield f"{file.name}: veraPDF could not read it"
        elif not found[0]["compliant"]:
            rules = (
                f"{rule['clause']}: {rule['description']}" for rule in found[0]["details"]["ruleSummaries"]
            )
            yield "\n    ".join([f"{file.name}: not PDF/A-3b", *rules])


def check(verapdf: list[str], folder: Path) -> int:
    rendered = watch_rendering()
    open_sample_lab(folder)
    documents = folder / "pdfa"
    rmtree(documents, ignore_errors=True)
    documents.mkdir()
    files: list[Path] = []
    for source in (signed(), behind_links(rendered), without_a_link()):
        for name, content in source:
            files.append(documents / f"{len(files) + 1:03}-{'-'.join(re.findall(r'[A-Za-z0-9]+', name))}.pdf")
            files[-1].write_bytes(content)
            print(files[-1].name, flush=True)
    failed = list(failures(verapdf, files))
    missed = [f"No document of {each.relative_to(ROOT)} was checked." for each in not_reached(rendered)]
    print(*failed, *missed, f"{len(files) - len(failed)} of {len(files)} PDFs are PDF/A-3b.", sep="\n")
    return 1 if failed or missed else 0


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="keep the lab and the PDFs, or reuse that lab"
    )
    parser.add_argument("verapdf", nargs="+", help="the command that runs veraPDF, after --")
    arguments = parser.parse_args()
    sys.path.insert(0, str(ROOT))
    with TemporaryDirectory() as temporary:
        return check(arguments.verapdf, (arguments.keep or Path(temporary)).resolve())


if __name__ == "__main__":
    sys.exit(main())
