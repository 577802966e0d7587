from django.apps import AppConfig

from calibrations import software
from calibrations.procedures import PROCEDURES
from instruments import kinds


class CalibrationsConfig(AppConfig):
    name = "calibrations"

    def ready(self) -> None:
        from calibrations import merging
        from calibrations.attachments.keeping import files_in_the_way
        from calibrations.certificates.approval.stages import keep_stage
        from calibrations.certificates.story.other_jobs import index_readings
        from calibrations.jobs.as_done import store_what_open_jobs_did
        from calibrations.jobs.importing import record_imported
        from calibrations.jobs.receipts import follow_owner, reopen_item
        from calibrations.jobs.registry import protect_named_entries
        from calibrations.jobs.workflow import job_moved
        from calibrations.lab_settings.procedure_settings import before_correction
        from calibrations.orders.mail import ABOUT_ORDERS
        from instruments.deleting import register_obstacle
        from instruments.entries import owner_corrected
        from weighlab.outbox import queues

        for procedure in PROCEDURES.values():
            kinds.register(procedure.kind)
            if procedure.verification:
                kinds.VERIFIED_KINDS.add(procedure.kind.id)
        before_correction.connect(store_what_open_jobs_did)
        owner_corrected.connect(follow_owner)
        job_moved.connect(keep_stage)
        job_moved.connect(reopen_item)
        record_imported.connect(index_readings)
        merging.register()
        protect_named_entries()
        register_obstacle(files_in_the_way)
        queues.register(ABOUT_ORDERS)
        software.running()
