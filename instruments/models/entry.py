"""What the registry's models share."""

from typing import Any

from django.db import models

from instruments import characteristics
from instruments.kinds import Kind
from instruments.search_keys import ContainsPart
from weighlab.text import Text
from weighlab.typed import search_key


class SearchKeyField(models.TextField):
    """The search key of another field. It fills itself on every insert and save, in bulk too."""

    def __init__(self, *, source: str, **options: Any) -> None:
        self.source = source
        options["editable"] = False
        super().__init__(**options)

    def deconstruct(self) -> Any:
        name, path, arguments, options = super().deconstruct()
        return name, path, arguments, options | {"source": self.source}

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        setattr(model_instance, self.attname, search_key(getattr(model_instance, self.source)))
        return getattr(model_instance, self.attname)


SearchKeyField.register_lookup(ContainsPart)


class Characterised(models.Model):
    """A row whose further fields depend on its kind."""

    # Nested as in a record, with numbers as exact decimal strings and masses in kg.
    characteristics = models.JSONField(default=dict, editable=False)

    class Meta:
        abstract = True

    @property
    def definition(self) -> Kind:
        raise NotImplementedError

    def characteristic_rows(self) -> list[tuple[Text, Text | str]]:
        return characteristics.rows(self.definition, self.characteristics)
