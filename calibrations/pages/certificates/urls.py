from django.urls import include, path

from calibrations.pages.certificates import controlled_forms, field_form, labels, public, settings, staff

_certificates = [
    path("jobs/<int:pk>/approve/", staff.approve, name="approve"),
    path("jobs/<int:pk>/preview/", staff.preview, name="preview"),
    path("jobs/<int:pk>/field-form/", field_form.field_form, name="field_form"),
    path("certificates/", staff.certificates, name="list"),
    path("certificates/labels/", labels.labels, name="labels"),
    path("certificates/<int:pk>/", staff.detail, name="detail"),
    path("certificates/<int:pk>/pdf/", staff.pdf, name="pdf"),
    path("certificates/<int:pk>/dcc/", staff.dcc, name="dcc"),
    path("certificates/<int:pk>/raw-record/", staff.raw_record, name="raw_record"),
    path("certificates/<int:pk>/withdraw/", staff.withdraw, name="withdraw"),
    path("certificates/<int:pk>/amend/", staff.amend, name="amend"),
    path("lab/certificates/", settings.lab_settings, name="settings"),
    path("lab/form-numbers/new/", controlled_forms.controlled_form, name="new_controlled_form"),
    path("lab/form-numbers/<int:pk>/", controlled_forms.controlled_form, name="controlled_form"),
    path("signature/", settings.signature, name="signature"),
]

urlpatterns = [
    path("", include((_certificates, "certificates"))),
    # Printed on paper, so this address can never change.
    path("check/<slug:token>/", public.check, name="public_check"),
]
