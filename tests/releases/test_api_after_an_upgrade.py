"""The certificate that 1.0.0 issued, through the API, with a token from the command."""

import json

FETCH = """
import json
from hashlib import sha256
from django.test import Client

client = Client(headers={"Authorization": "Bearer %s"})
[listed] = client.get("/api/v1/certificates/").json()["items"]
parts = ("pdf/", "pdf/?copy=mended", "record/", "results/", "dcc/")
answers = [client.get(f"/api/v1/certificates/{listed['id']}/{part}") for part in parts]
digests = [sha256(answer.getvalue()).hexdigest() for answer in answers]
print(json.dumps([listed, [answer.status_code for answer in answers], digests, answers[3].json()]))
"""
LOGIN_NAME = "from weighlab.models import User; print(User.objects.filter(is_manager=True).first().username)"


def test_it_has_its_files_and_a_mended_copy_but_no_dcc(upgraded):
    manager = upgraded.run("shell", "--no-imports", "-c", LOGIN_NAME).split()[-1]
    token = upgraded.run("api_token", manager).splitlines()[-1]
    output = upgraded.run("shell", "--no-imports", "-c", FETCH % token)

    [printed] = [line for line in output.splitlines() if line.startswith("[{")]
    listed, statuses, digests, results = json.loads(printed)
    assert (listed["has_mended_copy"], listed["has_dcc"]) == (True, False)
    assert statuses == [200, 200, 200, 200, 404]
    assert digests[0] == listed["sha256"] != digests[1]
    assert results["results"]["load/01"]["reported_U"] == "0.18"
