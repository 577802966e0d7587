from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone


class Upload(models.Model):
    """A file between its preview and its import. It is kept here, since any process may be asked next."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    layout = models.CharField(max_length=20)
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name
