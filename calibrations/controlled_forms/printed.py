"""What the forms print of their numbers."""

from calibrations.controlled_forms.models import ControlledForm


def form_numbers(procedure_id: str = "", *, only: tuple[str, ...] = ()) -> dict[str, str]:
    """The number and revision of each form that has them. A procedure's own take the place of the lab's."""
    entries = ControlledForm.objects.filter(procedure_id__in=("", procedure_id))
    return {each.form: str(each) for each in entries if each.form in only or not only}
