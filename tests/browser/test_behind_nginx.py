"""The manual's configuration for a proxy works with a real nginx on loopback."""

import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from edfa.classroom.store import ClassStore
from tests.browser.classroom import build, hand_in, join, open_challenge, row, view
from tests.browser.harness import ROOT, free_port, require, serving, start_preset, wait_for_port

MANUAL = (ROOT / "docs" / "classroom.md").read_text(encoding="utf-8")


def recipe(language, path):
    text = re.search(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]
    return text.replace("/edfa", path)


@contextmanager
def nginx(folder, path, outer_port, inner_port):
    """Only the ports and the certificate differ from the manual's."""
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout privkey.pem -out fullchain.pem"
    subprocess.run(["openssl", *request.split()], cwd=folder, check=True, capture_output=True)
    site = recipe("nginx", path).replace("443", f"127.0.0.1:{outer_port}").replace(":8501", f":{inner_port}")
    site = site.replace("/etc/letsencrypt/live/example.org", str(folder))
    paths = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    settings = f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off; {paths} {site} }}"
    (folder / "nginx.conf").write_text(settings)
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_for_port(outer_port, process)
            yield
        finally:
            process.terminate()


@pytest.fixture
def site(request, tmp_path):
    """Start nginx and the server. Yield the public address, the server's address, the host's key and the class code."""
    require(shutil.which("nginx") and shutil.which("openssl"), "nginx and openssl")
    path, outer, inner = request.param, free_port(), free_port()
    setting, _, *words = shlex.split(recipe("sh", path).replace("example.org", f"127.0.0.1:{outer}"))
    name, key = setting.split("=")
    command = (sys.executable, "-m", "edfa", *words, "--port")
    with serving(tmp_path, command, inner, **{name: key}) as server, nginx(tmp_path, path, outer, inner):
        code = re.search("class code: (.*)", (tmp_path / "server.log").read_text())[1]
        yield f"https://127.0.0.1:{outer}{path}", f"{server.url}{path}", key, code


def expect_the_gate(page):
    expect(page.get_by_text("This server is for one class")).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("Join|Share|Cancel|Upload"))).to_have_count(0)


@pytest.mark.parametrize("site", ["/edfa"], indirect=True)
def test_under_a_sub_path_there_is_no_entry_without_the_code_and_a_guest_is_no_host(site, visit, tmp_path):
    url, own_url, key, code = site
    host = visit(f"{url}/classroom?host={key}")
    open_challenge(host, "By hand")
    expect(host.locator(".edfa-invitation")).to_contain_text(f"{url.removeprefix('https://')}/classroom")
    expect(host.locator(".edfa-invitation")).to_contain_text(code)
    assert key not in host.url

    guest = visit(f"{url}/classroom?code=WRONG-CODE&host=wrong")
    expect_the_gate(guest)
    for address in (f"{url}/", f"{url}/compare", f"{url}/upload", f"{own_url}/classroom", f"{url}/classroom"):
        guest.goto(address)
        expect_the_gate(guest)
    guest.get_by_label("Class code").fill("ABCDEFGH")
    guest.get_by_role("button", name="Enter").click()
    expect(guest.get_by_text("That is not the class code")).to_be_visible()
    guest.get_by_label("Class code").fill(code.lower())
    guest.get_by_role("button", name="Enter").click()
    join(guest, "Ada")
    build(guest, [5, 6, 7, 8, 0, 1, 3, 2, 4])
    hand_in(guest)
    expect(row(host, "Ada")).to_contain_text("225.03")

    guest.context.add_cookies([{"name": "edfa_host", "value": "0" * 64, "url": f"{url}/"}])
    for address in (f"{url}/classroom?kind=luck&host={code}", f"{own_url}/classroom?code={code}"):
        guest.goto(address)
        expect(guest.locator(".edfa-board")).to_be_visible()
        for words in ("Manage", "One plan", "Swarm", "New", "Close", "Open the challenge"):
            expect(guest.get_by_text(words, exact=True)).to_have_count(0)
    guest.goto(f"{url}/compare")
    start_preset(guest, "The paper's experiment")
    expect(guest.get_by_text("may have 600 runs")).to_be_visible()
    assert [student.nickname for student in ClassStore(tmp_path / "classroom.sqlite").students()] == ["Ada"]

    host.reload()
    view(host, "One plan")
    expect(host.locator(".edfa-figure").last).to_contain_text("Vehicle")  # Plotly comes by the sub-path
    host.get_by_role("link", name="Solve").click()
    host.get_by_role("button", name="Share").click()
    expect(host.locator("code").filter(has_text=f"{url}/?instance=")).to_contain_text(f"code={code}")


@pytest.mark.parametrize("site", [""], indirect=True)
def test_on_a_site_of_its_own_a_link_with_the_code_lets_a_student_hand_in_a_file(site, visit):
    url, _, key, code = site
    host = visit(f"{url}/classroom?host={key}")
    open_challenge(host, "Hand in")
    guest = visit(f"{url}/classroom?code={code}", phone=True)
    join(guest, "Ada")
    file = {"name": "a.sol", "mimeType": "text/plain", "buffer": b"Route #1: 1"}
    guest.locator("input[type=file]").set_input_files(file)
    expect(row(host, "Ada")).to_contain_text("breaks a rule")
    assert code not in guest.url
