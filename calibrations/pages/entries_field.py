from typing import Any

from django import forms

from calibrations.wizard.layout import entry_id


class EntriesField(forms.ModelMultipleChoiceField):
    """Django passes an id of any length on, and SQLite then fails."""

    def clean(self, value: Any) -> Any:
        for text in value or ():
            if entry_id(str(text)) is None:
                raise forms.ValidationError(self.error_messages["invalid_choice"], params={"value": text})
        return super().clean(value)
