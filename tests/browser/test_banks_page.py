"""From a server's call reports to one bank's overview."""

import os

from driving import running_server
from made_up_call_reports import write_quarter, write_yields
from playwright.sync_api import expect


def test_a_visitor_finds_a_bank_in_the_servers_files_and_takes_it_to_other_pages(new_visitor, tmp_path):
    for day in ("12312021", "12312022"):
        write_quarter(tmp_path, day, scale=1000, second={"RCFD1771": 50})
    environment = os.environ | {"ALMLAB_DATA_DIR": str(tmp_path / "store")}
    with running_server("--call-reports", str(tmp_path), env=environment) as address:
        visitor = new_visitor(address).open("/banks?tab=all").type("find", "westville")
        expect(visitor.page.locator(".ag-cell[col-id=name]")).to_have_count(1)
        visitor.page.locator(".ag-cell[col-id=name]").click()
        expect(visitor.page.locator(".headline")).to_contain_text("unrealised loss of 60.0 m")
        visitor.tab("Back-test").click("Load the yields").load_file(write_yields(tmp_path, lambda month: 2))
        assert len(visitor.series("errors")["Our forecast"]) == 1
        visitor.page.get_by_text("Open its overview").click()
        expect(visitor.page.locator(".headline")).to_contain_text("Made-Up Bank (Westville, OR; 12)")
        visitor.settle()
        visitor.page.goto("about:blank")
