"""Runs axe-core on a page."""

from axe_playwright_python.sync_playwright import Axe


def serious_violations(page, part="body", **options):
    page.evaluate("window.axe !== undefined") or page.evaluate(Axe().axe_script)
    options["resultTypes"] = ["violations"]
    part = {"include": [part], "exclude": [".main-svg", "tbody tr:nth-child(n+4)"]}  # many nodes, and all alike
    found = page.evaluate("async ([part, options]) => (await axe.run(part, options)).violations", [part, options])
    return [
        (violation["id"], node["target"], node["failureSummary"])
        for violation in found
        for node in violation["nodes"][:3]
        if violation["impact"] in ("serious", "critical")
    ]
