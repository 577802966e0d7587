from django.apps import AppConfig


class AuthorityConfig(AppConfig):
    name = "calibrations.authority"
    label = "authority"

    def ready(self) -> None:
        from calibrations.authority.signatories import approved_only_by
        from weighlab.accounts import sole_signatory

        sole_signatory.register(approved_only_by)
