"""Every "Try it", done on the page. Afterwards the page must show what the task claims."""

from playwright.sync_api import expect

from hgviz.lessons.loader import lesson_files, read_lesson
from tests.browser import actions as do
from tests.browser.harness import settle


def g(name):
    return lambda page: do.choose(page, "Splitting function g", name)


def eps(steps):
    def move(page):
        page.get_by_role("slider", name="ε").focus()
        for _ in range(abs(steps)):
            page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")

    return move


def p(value):
    def type_it(page):
        page.get_by_role("spinbutton", name="p").fill(value)
        page.keyboard.press("Enter")

    return type_it


def pills(*names):
    def click(page):
        for name in names:
            page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()
            settle(page)

    return click


def weight(member, value):
    def type_it(page):
        page.locator(".hg-chip", has_text=f"γ of {member}").click()
        page.keyboard.type(f"{value}\n")

    return type_it


def mark(tool, name):
    def click(page):
        do.press(page, tool)
        do.vertex(page, name).click()

    return click


def press(name, times):
    def click(page):
        for _ in range(times):
            do.press(page, name)

    return click


def answer(*steps):
    """A wrong try is told why, and only then is the answer on offer. The last try is right."""

    def attempt(page):
        assert not page.get_by_role("button", name="Show the answer").count()
        for i, step in enumerate(steps):
            step(page)
            settle(page)
            do.press(page, "Check my answer")
            if i < len(steps) - 1:
                expect(page.get_by_test_id("stAlert")).to_contain_text("Not yet.")

    return attempt, None, "Right."


def typed(text):
    def fill(page):
        page.get_by_test_id("stMain").locator("input, textarea").fill(text)
        page.keyboard.press("Tab")

    return fill


def click(name):
    return lambda page: do.vertex(page, name).click()


def drag_the_first_point_down(page):
    x, y = do.centre(page.locator(".hg-handle").first)
    do.drag(page, (x, y), (x, y + 20), (x, y + 100))


def only_uma(page):
    pills("Vic")(page)
    click("Uma")(page)


# For each step: what to do, what the live sentence then says, and what else the page shows.
TASKS = {
    "weights": [
        (click("Mia"), "costs 2. It splits paper 1, paper 2.", "The cheapest cut costs 1."),
        (click("Mia"), "costs 3. It splits paper 3.", "The cheapest cut costs 0.8."),
        (g("all_or_nothing"), "the cut costs 1,", "not cut"),
        answer(pills("Vic"), only_uma),
    ],
    "gadgets": [
        (pills("e′"), "With your move they cost 4, which is 3 more", "but as moved 4"),
        (pills("Cy"), "x = 6 and y = 4. The cut arcs cost 4", "min(x, y) = 4"),
        (pills("Bo", "Di"), "x = 5 and y = 5. The cut arcs cost 25", "x·y = 25"),
        (pills("Bo"), "x = 1 and y = 9. The cut arcs cost 1", "min(x, y, 2) = 1"),
        (pills("Cy", "Di", "Ann", "Bo"), "x = 7 and y = 3. The cut arcs cost 7", "3·y) = 7"),
        answer(typed("Ann - Bo 1"), typed("v - h gamma")),
        (pills("The smallest that fails"), None, "they cost 2, and should cost 1"),
    ],
    "sums": [
        (g("star"), "has 1 gadget", "envelope"),
        (lambda page: page.get_by_text("Stack", exact=True).click(), None, "envelope"),
        (eps(-8), "ε = 0.01", "within ε = 0.01"),
        (lambda page: do.choose(page, "Method", "discrete"), "has 2 gadgets", "3 asymmetric"),
        answer(typed("7"), typed("4")),
        (drag_the_first_point_down, "has 1 gadget", "g must stay concave"),
    ],
    "sparsify": [
        (eps(7), "has 1 gadget", "to 1.5·g"),
        (press("Next line", 3), None, "Done: 4 lines and 3 gadgets"),
        (eps(1), "has 2 gadgets", "now cover everything"),
        (g("power"), "With g = power", "a logarithmic bound"),
        answer(pills("1"), pills("2", "5")),
    ],
    "flow": [
        (
            g("clique"),
            "the cut costs 4,",
            "0 auxiliary vertices and 20 arcs. The maximum flow is 4,",
        ),
        (eps(-3), "the cut costs 5.26", "Cut 5.26 · optimal"),
        (click("Max"), None, "costs 0.3 with Max on either side"),
        (press("Next path", 3), None, "reached: Sam, with 2 auxiliary vertices."),
        answer(typed("4")),
    ],
    "concave": [
        (p("1"), "has 1 gadget", "matches g exactly"),
        (p("1"), "has 1 gadget", "matches g exactly"),
        (weight("Ann", 2), "there are no gadgets", "which is more"),
        answer(pills("Ann"), pills("Bo")),
    ],
    "balance": [
        (mark("Source", "Bo"), "source side is Ada, Bo, Cy, Di, Eve, Fay, Gus, Hal", "Cut 2.21"),
        (
            lambda page: do.choose(page, "Cut", "balanced, 3 sides"),
            "Side 2: Ada, Bo, Cy, Di.",
            "3 sides",
        ),
        (pills("After one minimum cut"), "0.1389. Side 1: Ada, Bo, Cy, Di.", "falls to 0.1389"),
        (mark("Side", "Hal"), "Side 2: Eve, Fay, Gus. Side 3: Hal, Ivo", "Multiway cut"),
        answer(typed("0.67")),
    ],
}


def fits_and_is_whole(page, step):
    assert "{{" not in page.locator(".st-key-lesson").inner_text()
    assert not page.locator(".st-key-fault, .katex-error, .st-key-now, .st-key-as-started").count()
    assert page.locator(".main-svg, [data-vertex]").count()
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    for pane in page.locator("[class*=st-key-lesson-views], .st-key-figure-gadgets").all():
        box = pane.bounding_box()
        assert box["y"] + box["height"] <= 720, step.title
    errors = page.get_by_test_id("stAlertContentError").count()
    assert errors == (step.scene.g == "power(p=2)")


def test_every_step_fits_and_its_task_does_what_it_claims(open_page):
    page = open_page("/learn", width=1280, height=720)
    for name, path in lesson_files().items():
        tasks = zip(read_lesson(path).steps, TASKS[name], strict=True)
        for number, (step, (act, now, shown)) in enumerate(tasks, 1):
            heading = page.get_by_role("heading", name=step.title, exact=True)
            expect(heading).to_be_visible(timeout=30_000)
            settle(page)
            assert page.url.endswith(f"/learn?lesson={name}&step={number}")
            fits_and_is_whole(page, step)
            act(page)
            expect(page.get_by_test_id("stMain")).to_contain_text(shown, timeout=30_000)
            if now:
                expect(page.locator(".st-key-now")).to_contain_text(now, timeout=30_000)
                expect(page.locator(".st-key-as-started")).to_be_visible()
            settle(page)
            page.evaluate("document.activeElement.blur()")
            page.keyboard.press("ArrowRight")
    expect(page.get_by_role("heading", name="What you have learnt")).to_be_visible()
    settle(page)
    page.reload()  # A new session, so the ticks and the answers come from the browser.
    expect(page.get_by_test_id("stSidebar").get_by_text("✓")).to_have_count(7, timeout=30_000)
    settle(page)
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_label("Your answer")).to_have_value("0.67", timeout=30_000)
    expect(page.get_by_test_id("stAlert")).to_contain_text("Right.")
    settle(page)
    page.get_by_role("link", name="volume").click()
    expect(page.get_by_role("note")).to_contain_text("volume: A measure of size.")
