from datetime import timedelta

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from instruments.forms import UploadForm
from instruments.importing.layouts import Layout
from instruments.importing.plan import plan_import
from instruments.importing.storing import import_upload
from instruments.models import Upload
from weighlab._progress_page import with_progress
from weighlab.access import STAFF, UserRequest, allow
from weighlab.downloads import download
from weighlab.spreadsheets import MAX_BYTES, MAX_ROWS
from weighlab.text import InputError
from weighlab.xlsx import workbook

KEPT_FOR = timedelta(days=1)


@allow(*STAFF)
def template(request: HttpRequest, layout: Layout) -> HttpResponseBase:
    name = _("{entries} template").format(entries=layout.title)
    return download(workbook(layout.header(), [], as_text=True), f"{name}.xlsx")


@allow(*STAFF)
def preview(request: UserRequest, layout: Layout) -> HttpResponseBase:
    return with_progress(request, lambda: _preview(request, layout))


def _preview(request: UserRequest, layout: Layout) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    plan = upload = None
    if form.is_valid():
        file = form.cleaned_data["file"]
        content = file.read(MAX_BYTES + 1)
        try:
            plan = plan_import(layout, content, file.name)
        except InputError as error:
            form.add_error("file", str(error.text))
        if plan and plan.new_rows and not plan.problems:
            Upload.objects.filter(
                Q(user=request.user, layout=layout.id) | Q(at__lt=timezone.now() - KEPT_FOR)
            ).delete()
            upload = Upload.objects.create(
                user=request.user, layout=layout.id, name=file.name, content=content
            )
    page = {"layout": layout, "form": form, "plan": plan, "upload": upload}
    limits = {"max_rows": MAX_ROWS, "max_megabytes": MAX_BYTES // 2**20}
    title = _("Import: {entries}").format(entries=layout.title)
    return render(request, "instruments/import.html", page | limits | {"title": title})


@allow(*STAFF)
@require_POST
def confirm(request: UserRequest, layout: Layout) -> HttpResponseBase:
    return with_progress(request, lambda: _confirm(request, layout))


def _confirm(request: UserRequest, layout: Layout) -> HttpResponse:
    try:
        added = import_upload(layout=layout, upload_id=request.POST.get("upload", ""), user=request.user)
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(f"registry:import_{layout.id}")
    messages.success(request, _("Rows imported: {count}.").format(count=added))
    return redirect(f"registry:{layout.id}")
