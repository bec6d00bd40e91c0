"""The page in headless Chromium. Whatever it shows is read back and given to the referee."""

import re
import shutil

import pytest

from checker.elections.axioms import Audit, Violation, is_violation, satisfies
from checker.elections.profile import Profile
from checker.verify import check_certificate, read_certificate

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
FORCED = {"full": 6, "cand": 7}
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")

HELPERS = """
const board = document.querySelector("#play .board");
const all = (selector, root = board) => [...root.querySelectorAll(selector)];
const press = (action) => board.querySelector(`[data-do=${action}]`).click();
const ended = () => !board.querySelector(".reveal").hidden;
const propose = (letters) => {
  const wrong = (b, on) => b.ariaPressed === `${on}` && letters.includes(b.textContent) !== on;
  for (const pressed of [true, false])
    for (let b; (b = all(".pool button").find((b) => wrong(b, pressed))); ) b.click();
  press("propose");
};
const shown = () => ({
  log: all(".log li").map((li) => li.textContent),
  ballots: all(".pool tbody tr").map((row) =>
    all(".pool button").filter((_, c) => row.cells[c + 1].children[0]).map((b) => b.textContent)),
  groups: all(".reveal .card").map((card) => all(".witness", card).map((r) => r.sectionRowIndex)),
  accepted: board.querySelector(".says").textContent.startsWith("Accepted")
    ? all(".pool [aria-pressed=true]").map((b) => b.textContent) : null,
});
"""
# Takes every move of the strategy once, and reveals the profile where the strategy ends.
EVERY_MOVE = """(feedback) => { HELPERS
  const table = DATA.oracle[feedback], seen = new Set(), plays = [];
  const visit = (number) => {
    if (seen.has(number) || !table[number].forced) {
      press("reveal");
      plays.push({ ...shown(), complete: !table[number].forced });
      return press("undo");
    }
    seen.add(number);
    const answers = Object.entries(table[number].answers);
    const moves = new Map(answers.map((entry) => [JSON.stringify(entry[1]), entry]));
    for (const [returned, move] of moves.values()) {
      propose([...returned.replaceAll(" ", ""), ..."xyz"].slice(0, 3));
      visit(move.next);
      press("undo");
    }
  };
  visit(0);
  return { plays, table, unvisited: table.filter((p, i) => p.forced && !seen.has(i)).length };
}""".replace("HELPERS", HELPERS)
# Seeded proposals from the latest candidates, until one is accepted.
RANDOM_PLAYS = """() => { HELPERS
  let seed = 1;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  return range(4).map(() => {
    press("restart");
    while (!ended()) {
      const letters = all(".pool button").map((b) => b.textContent);
      const pool = [..."xyz", ...letters.slice(0, -3)].slice(-5);
      propose(range(3).map(() => pool.splice(random(pool.length), 1)[0]));
      if (all(".log li").length === 40) press("reveal");
    }
    return shown();
  });
}""".replace("HELPERS", HELPERS)
EVERY_REPLY = """() => {
  const board = document.querySelector("#walk .board"), plays = [];
  const visit = () => {
    const count = board.querySelectorAll(".replies button").length;
    if (!count) plays.push([...board.querySelectorAll(".log li")].map((li) => li.textContent));
    for (let i = 0; i < count; i++) {
      board.querySelectorAll(".replies button")[i].click();
      visit();
      board.querySelector("[data-do=undo]").click();
    }
  };
  visit();
  return plays;
}"""


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture
def page(browser, written, tmp_path):
    """The page alone in an empty folder. It may raise no error and load nothing."""
    url = shutil.copy(written / "index.html", tmp_path / "index.html").as_uri()
    page, trouble = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url == url or trouble.append(request.url))
    page.goto(url)
    yield page
    page.close()
    assert trouble == []


def numbered(letters):
    return frozenset(ord(letter) - ord("a") for letter in letters if letter != " ")


def parsed(line):
    """The committee, the candidate and the voters, if any, in a line of the log."""
    committee, reply = line.split(" → ")
    (candidate,) = numbered(reply[0])
    return numbered(committee), candidate, [int(voter) - 1 for voter in re.findall(r"\d", reply)]


def assert_truthful(play, feedback):
    profile = Profile.of(map(numbered, play["ballots"]), 26)
    for line, group in zip(play["log"], play["groups"], strict=False):
        committee, candidate, told = parsed(line)
        assert len(committee) == 3 and told == (group if feedback == "full" else [])
        violation = Violation(len(group), candidate, frozenset(group))
        assert is_violation(profile, committee, "ejr+", violation), play
    assert len(play["groups"]) == len(play["log"]) + bool(play["accepted"])
    if play["accepted"]:
        audit = Audit(profile, numbered(play["accepted"]), "ejr+")
        assert satisfies(profile, audit.committee, "ejr+")
        assert all(s >= j for j, s in enumerate(sorted(map(audit.satisfaction, range(3))), 1))


@pytest.mark.parametrize("feedback", FORCED)
def test_every_move_of_the_oracle_is_explained_by_the_revealed_profile(page, feedback):
    page.click(f"#play label.{feedback}")
    found = page.evaluate(EVERY_MOVE, feedback)
    assert found["unvisited"] == 0
    for position in found["table"]:
        proposals = (1, 2, 4, 8, 15, 26, 42, 64)[position["known"]]
        assert len(position["answers"]) == (proposals if position["forced"] else 0)
    for play in found["plays"]:
        assert_truthful(play, feedback)
    assert min(len(p["log"]) for p in found["plays"] if p["complete"]) == FORCED[feedback]


@pytest.mark.parametrize("feedback", FORCED)
def test_past_its_certificate_the_oracle_accepts_only_a_safe_committee(page, feedback):
    page.click(f"#play label.{feedback}")
    plays = page.evaluate(RANDOM_PLAYS)
    for play in plays:
        assert_truthful(play, feedback)
    lengths = [len(play["log"]) for play in plays if play["accepted"]]
    assert min(lengths) >= FORCED[feedback] and max(lengths) > FORCED[feedback]


@pytest.mark.parametrize("feedback", FORCED)
def test_the_learner_is_done_within_its_bound_on_every_branch(page, feedback):
    page.click(f"#walk label.{feedback}")
    plays = page.evaluate(EVERY_REPLY)
    assert max(map(len, plays)) == FORCED[feedback]
    for rounds in (list(map(parsed, play)) for play in plays if feedback == "full"):
        profile = Profile.of(({c for _, c, group in rounds if i in group} for i in range(3)), 26)
        for committee, c, group in rounds:
            assert is_violation(profile, committee, "ejr+", Violation(len(group), c, set(group)))


def test_both_games_can_be_played_by_keyboard(page):
    def tab_to(text, key="Tab"):
        for _ in range(20):
            page.keyboard.press(key)
            if page.evaluate("document.activeElement.textContent").startswith(text):
                return
        pytest.fail(f"the keyboard does not reach {text}")

    tab_to("Play the oracle")
    for key in "Enter", "Tab", "ArrowRight":
        page.keyboard.press(key)
    tab_to("Propose")
    page.keyboard.press("Enter")
    tab_to("a", "Shift+Tab")
    page.keyboard.press("Space")
    tab_to("Propose a x y")
    page.keyboard.press("Enter")
    assert page.locator("#play .log li").all_inner_texts() == ["x y z → a", "a x y → b"]
    assert page.locator("#play .pool .dot").count() == 0
    tab_to("New: a")
    for _ in range(3):
        page.keyboard.press("Enter")
    assert page.inner_text("#walk .count") == "3 rejections"


@pytest.mark.parametrize("width", [360, 768, 1280])
def test_nothing_sticks_out_sideways(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
    for _ in range(8):
        page.click("#play [data-do=propose]")
    page.click("#play [data-do=reveal]")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_certificates_download_from_the_page_alone(page, tmp_path):
    def downloaded(selector):
        with page.expect_download() as download:
            page.click(selector)
        download.value.save_as(tmp_path / "downloaded")
        claim = check_certificate(read_certificate(tmp_path / "downloaded"))
        return claim.k, claim.bound, claim.value

    assert downloaded("#ejr-cand-k3 a:text('lower')") == (3, "lower", 7)
    page.click("#ejr-cand-k2-n3-m5 a:text('≤')")
    assert downloaded(".files :target a") == (2, "upper", 2)
    dangling = """[...document.querySelectorAll("a[href^='#']")]
        .filter((a) => !document.getElementById(decodeURI(a.hash.slice(1)))).length"""
    assert page.evaluate(dangling) == 0


def test_names_from_a_users_file_stay_text(page, user_file):
    first = page.locator("#yours .card").first
    assert first.locator("thead bdi").all_inner_texts() == user_file["names"]
    assert page.inner_text("#yours h3") == "<i>&.json"
    text = page.inner_text("#yours")
    assert user_file["description"] in text and "<b>mine</b>" in text
    assert page.locator("#yours script, #yours img, #yours b, #yours sub").count() == 0
