import os
import shutil
import subprocess

import pytest

from harness.report.page import to_html
from machine.kernel.blocks import to_dot, translate
from tests.hostile import hostile_summary
from tests.support import generated

pytestmark = pytest.mark.release


@pytest.fixture
def browser():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    quiet = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
    for flag in [*quiet.split(), *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def test_the_page_shows_a_finding_and_steps_through_its_trace(browser, tmp_path):
    def text_of(selector):
        return browser.find_element("css selector", selector).text

    (tmp_path / "report.html").write_text(to_html(hostile_summary(tmp_path), tmp_path))
    browser.get((tmp_path / "report.html").as_uri())
    assert browser.title == "dartconform: 1 new"
    assert browser.execute_script("return document.querySelectorAll('img, link, script[src]').length") == 0
    assert text_of(".differs td").startswith("</pre></script><img")
    assert text_of(".source .kt") == "void"
    assert text_of("#grid td") == "1 / 2"
    assert "programs" in text_of("#discovery svg")
    browser.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False},
    )
    assert (
        browser.execute_script("return document.querySelector('#targets svg').getBoundingClientRect().right")
        <= 390
    )
    first = text_of(".current")
    browser.find_element("css selector", ".next").click()
    assert text_of(".current") != first
    browser.find_element("css selector", ".output").click()
    assert text_of(".where") == "in main, 1 printed"


def test_graphviz_draws_the_blocks():
    drawing = to_dot(translate(generated(1, size=1)[0].generated.program))
    assert (
        "<svg"
        in subprocess.run(["dot", "-Tsvg"], input=drawing, capture_output=True, text=True, check=True).stdout
    )
