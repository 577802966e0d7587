from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from instruments.forms import UploadForm
from instruments.importing.layouts import Layout
from instruments.importing.plan import UnknownColumns, plan_import
from instruments.importing.questions import MOST_ASKED, Question, answers_in
from instruments.importing.storing import held_upload, import_upload
from instruments.importing.vocabulary import Vocabulary, remember
from instruments.models import LedgerWord, Upload
from instruments.views.editing import typed_reason
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.spreadsheets import MAX_BYTES, MAX_ROWS, is_text_file
from weighlab.spreadsheets.encoding import ENCODINGS
from weighlab.text import InputError
from weighlab.web.downloads import download
from weighlab.web.progress_page import with_progress
from weighlab.web.xlsx import workbook

KEPT_FOR = timedelta(days=1)


@allow(*STAFF)
def template(request: HttpRequest, layout: Layout) -> HttpResponseBase:
    name = _("{entries} template").format(entries=layout.title)
    return download(workbook(layout.header(), [], as_text=True), f"{name}.xlsx")


@allow(*STAFF)
def preview(request: UserRequest, layout: Layout) -> HttpResponseBase:
    return with_progress(request, lambda: _preview(request, layout))


def _preview(request: UserRequest, layout: Layout) -> HttpResponse:
    form, shown = UploadForm(), {}
    if "held" in request.POST:
        try:
            held = held_upload(layout=layout, upload_id=request.POST["held"], user=request.user)
            remember(layout=layout, answers=answers_in(request.POST.dict()), user=request.user)
        except InputError as error:
            messages.error(request, str(error.text))
            return redirect(request.path)
        shown = _read(request, layout, held.name, bytes(held.content))
    elif request.method == "POST" and (form := UploadForm(request.POST, request.FILES)).is_valid():
        file = form.cleaned_data["file"]
        shown = _read(request, layout, file.name, file.read(MAX_BYTES + 1))
    page = {
        "title": _("Import: {entries}").format(entries=layout.title),
        "layout": layout,
        "form": form,
        "max_rows": MAX_ROWS,
        "max_megabytes": MAX_BYTES // 2**20,
        "encodings": ENCODINGS,
        "encoding": "",
        **dict.fromkeys(("plan", "refusal", "questions", "held", "upload", "is_text")),
    }
    return render(request, "instruments/import.html", page | shown)


def _read(request: UserRequest, layout: Layout, name: str, content: bytes) -> dict[str, Any]:
    """`held` is the file, kept for the user's answers. It is the `upload` too if it can be confirmed."""
    encoding, is_text = request.POST.get("encoding", ""), is_text_file(content)
    try:
        plan = plan_import(layout, content, name, encoding)
    except UnknownColumns as error:
        held = _hold(request, layout, name, content)
        asked = {"questions": error.questions, "encoding": error.encoding}
        return {"refusal": error.text, "held": held, "is_text": is_text, **asked}
    except InputError as error:
        # In another encoding it may yet be read.
        text_file = _hold(request, layout, name, content) if is_text else None
        return {"refusal": error.text, "held": text_file, "is_text": is_text, "encoding": encoding}
    held = _hold(request, layout, name, content)
    can_be_confirmed = (plan.new_rows or plan.filling_rows) and not plan.problems
    return {
        "plan": plan,
        "questions": plan.questions,
        "held": held,
        "is_text": is_text,
        "encoding": plan.encoding,
        "upload": held if can_be_confirmed else None,
    }


def _hold(request: UserRequest, layout: Layout, name: str, content: bytes) -> Upload:
    Upload.objects.filter(
        Q(user=request.user, layout=layout.id) | Q(at__lt=timezone.now() - KEPT_FOR)
    ).delete()
    return Upload.objects.create(user=request.user, layout=layout.id, name=name, content=content)


@allow(*STAFF)
def words(request: UserRequest, layout: Layout) -> HttpResponse:
    """All that the lab has said of its own words, to correct or forget."""
    if request.method == "POST":
        try:
            remember(layout=layout, answers=answers_in(request.POST.dict()), user=request.user)
            messages.success(request, _("Saved."))
        except InputError as error:
            messages.error(request, str(error.text))
        return redirect(request.get_full_path())
    topics = Vocabulary(layout).topics
    said = LedgerWord.objects.filter(layout=layout.id, topic__in=topics)
    page = Paginator(said, MOST_ASKED).get_page(request.GET.get("page"))
    context = {
        "title": _("The lab's own words: {entries}").format(entries=layout.title),
        "layout": layout,
        "page": page,
        "asked": [Question(each.topic, each.word, topics[each.topic], each.meaning) for each in page],
    }
    return render(request, "instruments/words.html", context)


@allow(*STAFF)
@require_POST
def confirm(request: UserRequest, layout: Layout) -> HttpResponseBase:
    return with_progress(request, lambda: _confirm(request, layout))


def _confirm(request: UserRequest, layout: Layout) -> HttpResponse:
    upload_id, encoding = request.POST.get("upload", ""), request.POST.get("encoding", "")
    try:
        plan = import_upload(
            layout=layout,
            upload_id=upload_id,
            user=request.user,
            encoding=encoding,
            reason=typed_reason(request),
        )
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(f"registry:import_{layout.id}")
    messages.success(request, _("Rows imported: {count}.").format(count=plan.new_rows))
    if plan.filling_rows:
        messages.success(
            request, _("Rows that fill what was empty: {count}.").format(count=plan.filling_rows)
        )
    return redirect(f"registry:{layout.id}")
