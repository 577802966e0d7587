import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from django.http import HttpResponse

from tests.gate import Gate


def test_a_request_under_way_is_waited_for_and_a_later_one_is_turned_away():
    arrived, served, statuses = Event(), [], []

    def slow_application(environ, start_response):
        arrived.set()
        time.sleep(0.2)
        served.append(environ)
        return HttpResponse()

    gate = Gate(slow_application)
    with ThreadPoolExecutor() as threads:
        with gate.opened():
            threads.submit(gate, "early", None)
            assert arrived.wait(60)
        assert served == ["early"]

    gate("late", lambda status, headers: statuses.append(status))
    assert (served, statuses) == (["early"], ["503 Service Unavailable"])
