"""A planner's way through the page, against a real service."""

import csv
import re

from playwright.sync_api import expect

from benchmarks.instances.generated import job_shop

# One saw. The long order is due first, so each order that goes before it trades tardiness for flow time.
ORDERS = """\
job,machine,duration (h),due,Memo
LONG,saw,48,03/04/2027,a
MEDIUM,saw,24,08/04/2027,b
SHORT,saw,6,09/04/2027,c
"""


def upload(page, name, text):
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def press(page, name):
    page.get_by_role("button", name=name, exact=True).last.click()


def answer(page, label, value):
    control = page.locator(".question").get_by_label(label)
    if control.evaluate("control => control.tagName") == "SELECT":
        control.select_option(label=value)
    else:
        control.fill(value)


def figure(page, name):
    return page.locator(".figure", has_text=name)


def download(page, label):
    page.get_by_text("Download", exact=True).click()
    with page.expect_download() as saving:
        press(page, label)
    return saving.value


def test_from_a_csv_to_a_front_a_replan_and_downloads(page, service, refusals):
    refusals.add("422")
    page.goto(service.url)
    upload(page, "orders.csv", ORDERS)
    answer(page, "Dates are written", "Day first")
    page.get_by_text("More ways to read it").click()
    page.get_by_label("The plan starts at").fill("2027-04-02T00:00")
    page.get_by_label("Time zone").select_option("Europe/Berlin")
    press(page, "Read again")
    expect(page.get_by_label("Memo")).to_have_value("")
    expect(page.get_by_role("row", name="LONG")).to_contain_text("2027-04-03")

    page.get_by_label("Mean flow time").check()
    page.get_by_label("Search time").fill("1")
    press(page, "Start")
    expect(page.get_by_role("button", name="Replan…")).to_be_visible()
    points = page.get_by_role("table", name="Trade-offs").locator("tbody tr")
    expect(points).to_have_text([re.compile("02 d 12 h$"), re.compile("6 h46 h$"), re.compile("30 h38 h$")])

    press(page, "Schedule 3")
    expect(figure(page, "Total tardiness").locator("b")).to_have_text("30 h")
    press(page, "Schedule 1")
    expect(figure(page, "Total tardiness")).to_contain_text("30 h, better")
    expect(page.locator(".intro")).to_contain_text("3 of 3 operations moved")
    expect(page.get_by_role("row", name="SHORT")).to_contain_text("+2 d")
    page.reload()
    expect(page.get_by_role("button", name="Schedule 1")).to_have_attribute("aria-pressed", "true")
    assert len(download(page, "The front as CSV").path().read_text().splitlines()) == 4

    press(page, "Replan…")
    press(page, "+ Breakdown")
    page.get_by_label("Now", exact=True).fill("2027-04-02T10:00")
    expect(page.get_by_label("Down from")).to_have_value("2027-04-02T10:00")
    page.get_by_label("Back at").fill("2027-04-02T15:00")
    press(page, "+ Rush order")
    page.get_by_label("Order id").fill("RUSH")
    page.get_by_label("Same route as order").fill("SHORT")
    press(page, "+ Cancelled order")
    page.get_by_label("Order", exact=True).fill("MEDIUM")
    press(page, "Replan")
    expect(page.locator(".run-head")).to_contain_text("replanned")
    expect(page.get_by_role("button", name="Replan…")).to_be_visible()
    expect(page.locator(".intro")).to_contain_text("CancelledMEDIUM")
    expect(page.get_by_role("row", name="RUSH")).to_contain_text("new")
    expect(page.get_by_role("row", name="LONG")).to_contain_text("+5 h5 h late")

    rows = {row["job"]: row for row in csv.DictReader(download(page, "CSV").path().read_text("utf-8-sig").splitlines())}
    assert rows.keys() == {"LONG", "SHORT", "RUSH"}
    assert rows["LONG"]["end_at"].startswith("2027-04-04T05:00")
    for label, ending, beginning in [
        ("Excel, with dispatch lists", ".xlsx", b"PK"),
        ("Gantt chart as SVG", ".svg", b"<"),
        ("JSON", ".json", b"{"),
    ]:
        saved = download(page, label)
        assert saved.suggested_filename.endswith(ending)
        assert saved.path().read_bytes().startswith(beginning)


def test_columns_are_mapped_and_a_bad_cell_is_named(page, service, refusals):
    refusals.add("422")
    page.goto(service.url)
    upload(page, "bad.csv", "job,machine,duration\nA,saw,soon\n")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("row 2, column “duration”.*soon"))
    expect(page.get_by_role("button", name="Start")).to_be_disabled()

    upload(page, "own.csv", "job,Xq,duration,Zz\nA,saw,5,7\n")
    answer(page, "Machine column", "Xq")
    press(page, "Read again")
    expect(page.locator(".preview .chip")).to_have_text("saw5")
    page.get_by_role("combobox", name="Zz", exact=True).select_option(label="Duration")
    press(page, "Read again")
    expect(page.locator(".preview .chip")).to_have_text("saw7")


def test_a_run_is_watched_stopped_found_again_and_deleted(page, service):
    run_id = service.submit(job_shop(30, 20, seed=1) | {"name": "watched"}, time_limit_seconds=60, threads=1)
    try:
        page.goto(f"{service.url}/#/runs/{run_id}")
        expect(page.locator(".curve")).to_contain_text(re.compile("better than at first.*None can beat"))
        expect(page.locator(".badge")).to_have_text("Searching")
        press(page, "Stop and keep the best")
        expect(page.locator(".badge")).to_have_text("Stopped")
    finally:
        service.client.post(f"/v1/runs/{run_id}/cancel")
    best = service.wait_for_end(run_id)["best"]["makespan"]
    expect(figure(page, "Makespan").locator("b")).to_have_text(f"{best:,}")

    page.get_by_role("link", name="Past runs").click()
    row = page.get_by_role("row", name="watched")
    expect(row.get_by_role("link")).to_have_attribute("href", f"#/runs/{run_id}")
    row.get_by_role("button", name="Delete").click()
    press(page, "Delete")
    expect(row).to_have_count(0)
    assert service.client.get(f"/v1/runs/{run_id}").status_code == 404


def test_a_run_that_ends_while_the_api_is_away_is_shown_in_full(page, service, new_stack, refusals):
    refusals.add("net")
    stack = new_stack(data_dir=service.settings["data_dir"])
    api = stack.api()
    run_id = service.submit(job_shop(30, 20, seed=2), time_limit_seconds=60, threads=1)
    try:
        page.goto(f"{stack.url}/#/runs/{run_id}")
        expect(figure(page, "Makespan")).to_be_visible()
        api.kill()
        expect(page.locator(".notice")).to_contain_text("cannot be reached")
    finally:
        service.client.post(f"/v1/runs/{run_id}/cancel")
    best = service.wait_for_end(run_id)["best"]["makespan"]
    stack.api()
    expect(page.get_by_role("button", name="Replan…")).to_be_visible()
    assert figure(page, "Makespan").locator("b").inner_text() == f"{best:,}"
    expect(page.locator(".notice")).to_have_count(0)


def test_a_key_is_asked_for_and_sent_with_everything(page, service, new_stack, refusals):
    refusals.add("401")
    key = "the-key-of-this-test"
    stack = new_stack(api_keys=key, data_dir=service.settings["data_dir"])
    stack.api()  # the shared service's worker takes its runs
    page.goto(stack.url)
    page.get_by_label("API key").fill("another")
    press(page, "Continue")
    expect(page.get_by_role("alert")).to_have_text("That key was not accepted.")
    page.get_by_label("API key").fill(key)
    press(page, "Continue")

    press(page, "orders.csv")
    page.get_by_label("Search time").fill("0.5")
    press(page, "Start")
    expect(page.locator(".badge")).to_have_text(re.compile("Finished|Optimal"))
    assert "PO-1001" in download(page, "CSV").path().read_text("utf-8-sig")


def test_the_api_docs_work_offline(page, service):
    page.goto(f"{service.url}/docs")
    page.get_by_text("/healthz", exact=True).click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("200")
