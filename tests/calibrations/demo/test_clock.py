from datetime import datetime

import pytest
from django.utils import timezone

from calibrations.demo.clock import stopped_clock
from weighlab.models import AuditEntry


def test_field_defaults_follow_the_clock_and_time_resumes_after_a_failure():
    started = timezone.now()
    with pytest.raises(KeyError), stopped_clock() as clock:
        clock.go_to(clock.day(1000))
        clock.wait(45)
        assert timezone.localdate() == clock.day(1000)
        assert f"{timezone.template_localtime(AuditEntry().at):%H:%M}" == "09:15"
        raise KeyError
    assert type(timezone.now()) is datetime
    assert timezone.now() >= started
