import csv
import os
import re

from accessibility import serious_violations
from driving import running_server
from playwright.sync_api import expect

PHONE = {"width": 390, "height": 844}
OFFLINE = ("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "Callback failed: the server did not respond")


def press(visitor, label):
    visitor.page.get_by_role("button", name=label, exact=True).first.click()


def sees(visitor, text):
    expect(visitor.page.locator(".classroom")).to_contain_text(text)


def join(visitor, code, name):
    visitor.page.goto(f"{visitor.address}/class?code={code}")
    visitor.page.get_by_label("Team name").fill(name)
    press(visitor, "Join")
    sees(visitor, f"Team {name}")
    return visitor


def test_a_teacher_and_two_teams_play_to_the_ranking_across_a_restart(new_visitor, tmp_path):
    env = os.environ | {"ALMLAB_DATA_DIR": str(tmp_path)}
    with running_server(env=env) as address:
        teacher = new_visitor(address)
        teacher.page.goto(f"{address}/class")
        press(teacher, "Open a class")
        code = teacher.page.locator(".class-code").inner_text()
        owls, foxes = (
            join(new_visitor(address, viewport=PHONE), code, "<b>Owls</b>"),
            join(new_visitor(address), code, "=1+1"),
        )
        press(teacher, "Start the first round")
        for lever in ("Maximum new lending", "Sell shares", "Loans pledged", "Central bank"):
            owls.page.get_by_role("slider", name=lever).press("Home" if "lending" in lever else "End")
        sees(owls, "280 m")
        press(owls, "Send decisions")
        sees(owls, "Your decisions are in")
        assert serious_violations(owls.page) == serious_violations(teacher.page) == []
        expect(owls.page.locator(".lever .term").first).to_be_visible()
        assert owls.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    with running_server(env=env, port=address.rpartition(":")[2]):
        sees(teacher, "1 of 2 open banks have decided")
        expect(teacher.page.locator("#class-board td:first-child")).to_have_text(["<b>Owls</b>", "=1+1"])
        for round in range(2, 11):
            press(teacher, "Next round")
            sees(teacher, f"Round {round} of 10")
        sees(foxes, "Cash runs out on day 34")
        assert "Owls" not in foxes.page.content()
        press(teacher, "End the last round")
        sees(foxes, "Central bank borrowing: 280.0 m")
        expect(teacher.page.locator("tbody tr").first).to_have_text(re.compile(r"1<b>Owls</b>9\d\.\dSurvived"))
        with teacher.page.expect_download() as download:
            press(teacher, "Download the results")
        with download.value.path().open(encoding="utf-8-sig") as file:
            assert [(row["rank"], row["team"]) for row in csv.DictReader(file)] == [
                ("1", "<b>Owls</b>"),
                ("2", "'=1+1"),
            ]
        for visitor in (teacher, owls, foxes):
            visitor.faults[:] = [fault for fault in visitor.faults if not any(map(fault.__contains__, OFFLINE))]
