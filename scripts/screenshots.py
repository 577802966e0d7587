"""Retake the manual's screenshots in both languages, from a fresh sample lab. It needs Chromium."""

import os
import re
import shutil
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

import pylopdf_fonts_zh_cn
import pypdfium2
from PIL import Image
from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
# The browser's language, by the folder that its pictures go into.
LOCALES = {"zh": "zh-CN", "en": "en"}
PASSWORD = "weighlab-demo"
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
TALL: ViewportSize = {"width": 1366, "height": 1100}
PHONE: ViewportSize = {"width": 390, "height": 505}

_MINE_SCALE = "FROM calibrations_job WHERE procedure_id = 'jjf1247-2010'"
_CALIBRATION = "FROM certificates_certificate WHERE serial = 'QG-0101' ORDER BY id DESC"
# What the addresses below name, in the sample lab's database.
SUBJECTS = {
    "draft": f"SELECT id {_MINE_SCALE} AND state = 'draft'",
    "truck_scale": "SELECT id FROM calibrations_job WHERE procedure_id = 'jjg539-2016' AND state = 'draft'",
    "submitted": f"SELECT id {_MINE_SCALE} AND state = 'submitted'",
    "certificate": f"SELECT id {_CALIBRATION}",
    "token": f"SELECT token {_CALIBRATION}",
    "weights": "SELECT id FROM instruments_standard WHERE serial = 'W500'",
    "checked_weights": "SELECT id FROM instruments_standard WHERE serial = 'W1000'",
    "second_try": "SELECT id FROM calibrations_job WHERE state = 'submitted' AND replaced <> '[]'"
    " AND procedure_id = 'jjg907-2006'",
    "request": "SELECT id FROM calibrations_order WHERE state = 'requested'",
}
_STEPS = "/jobs/{draft}/sheets/as-found/steps"
# Each picture's name, with who is logged in and what they open.
PAGES = {
    "users": ("manager", "/lab/users/"),
    "standard": ("manager", "/standards/{weights}/"),
    "procedure": ("manager", "/procedures/jjg907-2006/"),
    "statistics": ("manager", "/statistics/"),
    "work": ("technician", "/"),
    "visits": ("technician", "/visits/"),
    "wizard": ("technician", f"{_STEPS}/weighing/"),
    "truck": ("technician", "/jobs/{truck_scale}/sheets/as-found/steps/eccentricity/"),
    "submit": ("technician", f"{_STEPS}/finish/"),
    "review": ("reviewer", "/jobs/{submitted}/review/"),
    "story": ("reviewer", "/jobs/{second_try}/review/"),
    "issued": ("reviewer", "/certificates/{certificate}/"),
    "portal": ("customer", "/portal/"),
}


@contextmanager
def sample_lab() -> Iterator[tuple[str, dict[str, object]]]:
    """Builds and serves one. Gives its address, and the value of each of `SUBJECTS`."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, str(ROOT / "manage.py"), "demo", "--port", "0"]
        environment = os.environ | {"WEIGHLAB_DATA": folder}
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                addresses = (re.search(r"http://127\.0\.0\.1:\d+", line) for line in server.stdout or ())
                if not (address := next(filter(None, addresses), None)):
                    sys.exit("The sample lab did not start.")
                with closing(sqlite3.connect(Path(folder) / "demo.sqlite3")) as lab:
                    subjects = {name: lab.execute(query).fetchone()[0] for name, query in SUBJECTS.items()}
                yield address[0], subjects
            finally:
                server.terminate()


class Camera:
    """Takes the pictures of one language."""

    def __init__(self, browser: Browser, site: str, subjects: dict[str, object], language: str) -> None:
        self.context = browser.new_context(base_url=site, locale=LOCALES[language], viewport=LAPTOP)
        self.subjects, self.folder = subjects, IMAGES / language
        self.login = ""

    @contextmanager
    def visiting(self, login: str, address: str) -> Iterator[Page]:
        """`login` is "" for a visitor who has none."""
        with self.context.new_page() as page:
            if login != self.login:
                self._log_in(page, login)
            answer = page.goto(address.format(**self.subjects), wait_until="networkidle")
            if not (answer and answer.ok):
                sys.exit(f"{address} does not open.")
            yield page

    def _log_in(self, page: Page, login: str) -> None:
        self.context.clear_cookies()
        self.login = login
        if login:
            page.goto("/login/")
            page.fill("[name=username]", login)
            page.fill("[name=password]", PASSWORD)
            with page.expect_navigation():
                page.press("[name=password]", "Enter")

    def shoot(self, name: str, page: Page) -> None:
        """Down to the end of the content, or of the screen."""
        picture = Image.open(BytesIO(page.screenshot()))
        content = page.locator("main").bounding_box()
        assert content
        height = min(picture.height, round(content["y"] + content["height"]))
        self.save(name, picture.crop((0, 0, picture.width, height)))

    def save(self, name: str, picture: Image.Image) -> None:
        """With a palette, which takes a third of the space."""
        self.folder.mkdir(parents=True, exist_ok=True)
        file = self.folder / f"{name}.png"
        picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(file, optimize=True)
        print(file.relative_to(ROOT), flush=True)


def take_all(camera: Camera) -> None:
    for name, (login, address) in PAGES.items():
        with camera.visiting(login, address) as page:
            camera.shoot(name, page)

    with camera.visiting("customer", "/portal/") as page:
        pdf = page.request.get("/portal/certificates/{certificate}/pdf/".format(**camera.subjects)).body()
        camera.save("certificate", pypdfium2.PdfDocument(pdf)[0].render(scale=1).to_pil())

    with camera.visiting("manager", "/standards/{checked_weights}/") as page:
        camera.save("control_chart", Image.open(BytesIO(page.locator("#checks .check-series").screenshot())))

    with camera.visiting("manager", "/orders/{request}/") as page:
        page.set_viewport_size(TALL)
        camera.shoot("order", page)

    with camera.visiting("", "/check/{token}/") as page:
        page.set_viewport_size(PHONE)
        camera.shoot("check", page)

    with camera.visiting("technician", f"{_STEPS}/weighing/") as page:
        # A touch screen is offered the camera.
        camera.context.new_cdp_session(page).send("Emulation.setTouchEmulationEnabled", {"enabled": True})
        page.click("#attachments-tab")
        page.wait_for_function("() => [...document.images].every((image) => image.naturalWidth)")
        camera.shoot("attachments", page)

    # Last, since what is typed offline would reach the lab with the next page.
    with camera.visiting("technician", f"{_STEPS}/weighing/") as page:
        camera.context.set_offline(True)
        page.fill('[name="static.weighing.1.down.I"]', "1002")
        page.wait_for_selector('#wizard[data-save="offline"]')
        camera.shoot("offline", page)


def font_settings(folder: Path) -> Path:
    """A Fontconfig file that sets pages in the project's own Chinese font, whatever the machine has."""
    fonts = escape(str(pylopdf_fonts_zh_cn.serif_path().parent))
    file = folder / "fonts.conf"
    file.write_text(
        f"<fontconfig><dir>{fonts}</dir><cachedir>{escape(str(folder))}</cachedir>"
        '<match><edit name="family" mode="append" binding="strong">'
        "<string>Noto Sans SC</string></edit></match>"
        "<include>/etc/fonts/fonts.conf</include></fontconfig>",
        encoding="utf-8",
    )
    return file


def main() -> None:
    chromium = os.environ.get("WEIGHLAB_CHROMIUM") or shutil.which("chromium")
    with sample_lab() as (site, subjects), TemporaryDirectory() as folder, sync_playwright() as playwright:
        fonts = {"FONTCONFIG_FILE": str(font_settings(Path(folder)))}
        browser = playwright.chromium.launch(executable_path=chromium, env={**os.environ, **fonts})
        for language in LOCALES:
            take_all(Camera(browser, site, subjects, language))


if __name__ == "__main__":
    main()
