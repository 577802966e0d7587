"""Which section of the manual explains which page of the application."""

from fnmatch import fnmatchcase
from typing import Any

from django.urls import reverse

from weighlab.web.manual.shelf import INDEX, OPEN_GUIDES

# The first pattern that fits a route's name decides. A route that none fits leads to the reader's own guide.
SECTIONS = {
    "help:*": INDEX,
    "setup": "index#first-start",
    "login": "index#logging-in",
    "password_*": "index#logging-in",
    "search": "index#finding",
    "tokens:*": "index#api",
    "public_check": "customer#checking",
    "portal:certificate": "customer#downloading",
    "portal:request": "customer#requesting",
    "portal:order*": "customer#requesting",
    "portal:*": "customer#portal",
    "lab:profile": "manager#profile",
    "lab:*user*": "manager#users",
    "https:overview": "manager#tablets",
    "https:*": "index#trusting",
    "backups": "manager#backups",
    "recovery_code": "manager#recovery-code",
    "unsent_mail": "manager#mail",
    "restore": "manager#restore",
    "clock": "manager#clock",
    "lab:audit": "manager#assessment",
    "capability": "manager#assessment",
    "statistics:*": "manager#statistics",
    "validation:*": "manager#assessment",
    "procedures:*": "manager#procedures",
    "authorisations:*": "manager#authorisations",
    "certificates:*controlled_form": "manager#form-numbers",
    "letterhead:*standard": "manager#measurement-standard",
    "letterhead:*": "manager#certificate-settings",
    "registry:copy_instrument": "technician#several",
    "registry:import_*": "manager#importing",
    "registry:*_words": "manager#importing",
    "registry:merge_*": "manager#merging",
    "registry:confirm_*": "manager#importing",
    "registry:*standard*": "manager#standards",
    "checks:*": "manager#checks",
    "registry:*contact": "manager#portal",
    "registry:invite": "manager#portal",
    "registry:*": "manager#registry",
    "certificates:settings": "manager#certificate-settings",
    "certificates:signature": "reviewer#signature",
    "certificates:approve": "reviewer#deciding",
    "certificates:labels": "reviewer#labels",
    "certificates:*": "reviewer#after-issue",
    "past:*": "manager#moving-in",
    "jobs:opened": "reviewer#several",
    "orders:*": "technician#orders",
    "jobs:several": "technician#several",
    "jobs:take": "technician#several",
    "attachments:*": "technician#attachments",
    "visits:*": "technician#visits",
    "offline:*": "technician#offline",
    "jobs:review": "reviewer#reviewing",
    "jobs:monte_carlo": "reviewer#reviewing",
    "jobs:return": "reviewer#deciding",
    "jobs:new": "technician#starting",
    "jobs:import": "technician#record-files",
    "jobs:wizard": "technician#readings",
    "jobs:step": "technician#readings",
    "jobs:take_back": "technician#returned",
    "jobs:*": "technician#jobs",
}
# Someone with several roles gets the guide of the first.
_GUIDES_BY_ROLE = ("technician", "reviewer", "manager", "customer")


def help_address(route: str, user: Any) -> str:
    """`route` is a name such as "jobs:new", or "" on an error page."""
    fitting = (section for pattern, section in SECTIONS.items() if fnmatchcase(route, pattern))
    guide, mark, anchor = next(fitting, "").partition("#")
    if guide and (guide in OPEN_GUIDES or getattr(user, "is_lab_staff", False)):
        return reverse(f"help:{guide}") + mark + anchor
    own = next((role for role in _GUIDES_BY_ROLE if getattr(user, f"is_{role}", False)), INDEX)
    return reverse(f"help:{own}")
