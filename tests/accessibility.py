"""What axe finds on a page."""

from axe_playwright_python.base import AXE_SCRIPT

# The whole report takes longer to write and to send than the rules take to run.
RUN = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"], selectors: false });
    return violations.map(({ id, impact, nodes }) => [id, impact, nodes[0].html.slice(0, 150)]);
}"""


def violations(page):
    """Each broken rule, with its impact and the first element that breaks it."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return page.evaluate(RUN)


def serious_violations(page):
    return [(rule, html) for rule, impact, html in violations(page) if impact in ("serious", "critical")]
