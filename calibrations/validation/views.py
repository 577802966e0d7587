from functools import partial

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone

from calibrations.certificates import artwork, pdf
from calibrations.validation import document
from calibrations.validation.report import validate
from weighlab import assets
from weighlab.access import STAFF, UserRequest, allow
from weighlab.downloads import download
from weighlab.models import Lab
from weighlab.text import InputError


@allow(*STAFF)
def report(request: UserRequest) -> HttpResponseBase:
    return render(request, f"{document.FOLDER}/report.html", document.context(validate()))


@allow(*STAFF)
def report_pdf(request: UserRequest) -> HttpResponseBase:
    sha256 = artwork.fingerprints([artwork.FALLBACK_FONT]).get(artwork.FALLBACK_FONT)
    font = pdf.Font(sha256, partial(assets.read, artwork.FALLBACK_FONT)) if sha256 else None
    try:
        content = document.report_pdf(validate(), Lab.current().name, font)
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect("validation:report")
    return download(content, f"{document.TITLE} {timezone.localdate()}.pdf")
