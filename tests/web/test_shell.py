import gzip
import io
import re
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urljoin

import pytest

from app import create_app
from benchmarks.harness import CALLBACK, call
from components import site
from components.web import kept_replies
from components.web.settings import Settings, SettingsError
from data.uploads import UploadError
from model import answers


def test_each_page_has_its_own_title_and_link_preview(client):
    pages = [client.get(f"/{page.path}").text for page in site.DESTINATIONS]
    assert len({re.search("<title>(.+)</title>", page)[1] for page in pages}) == len(pages)
    assert all('property="og:image"' in page for page in pages)
    assert client.get("/assets/preview.png").mimetype == "image/png"


def test_a_preview_gives_the_links_own_answer(client):
    page = client.get("/observed?dataset=chan").text
    assert re.search(
        r'og:description" content="By the incomplete [^"]*1\.6\d years lower[^"]*6% short', page
    )


@pytest.mark.parametrize("path", ["/", "/methods", "/your-data", "/nowhere"])
def test_text_in_an_address_stays_text(client, path):
    assert "<script>x" not in client.get(path, query_string={"place": '"><script>x'}).text


@pytest.mark.parametrize(
    "path", ["/nowhere", "/observed/more", "/assets/none.js", "/_dash-component-suites/os/none.js"]
)
def test_an_unknown_address_is_not_found(client, path):
    assert client.get(path).status_code == 404


def test_a_trailing_slash_leads_to_the_page(client):
    assert client.get("/observed/?year=2021").location == "/observed?year=2021"


@pytest.mark.parametrize(
    ("address", "may_be_framed"),
    [
        ("/?embed=curve", True),
        ("/observed?embed=map", True),
        ("/", False),
        ("/?embed=none", False),
        ("/your-data?embed=curve", False),
        ("/methods?embed=curve", False),
    ],
)
def test_only_an_embed_may_be_framed(client, address, may_be_framed):
    headers = client.get(address).headers
    policy = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
    assert policy.get("frame-ancestors") == (None if may_be_framed else "'none'")
    assert ("X-Frame-Options" not in headers) == may_be_framed
    assert "unsafe" not in policy["script-src"]


def test_a_compressed_answer_is_never_served_for_another(client):
    first, second = (
        client.get(f"/api/v1/whatif?prevalence={share}", headers={"Accept-Encoding": "gzip"})
        for share in (1, 2)
    )
    assert gzip.decompress(first.data) != gzip.decompress(second.data)


@pytest.mark.parametrize(
    "body",
    [
        [],
        {},
        call(page="what-if") | {"output": "other.data"},
        call(page="what-if") | {"inputs": []},
        call(page="nowhere"),
        call(page="what-if", changes={"prevalence": [1]}),
        call(page="what-if", query="\ud800"),
        call(page="your-data", own={"table": {"name": "x"}}),
    ],
)
def test_a_malformed_callback_is_refused(client, body):
    response = client.post(CALLBACK, json=body)
    assert (response.status_code, list(response.json)) == (422, ["error"])


def test_a_callback_is_limited_in_size_and_never_unpacked(client):
    assert client.post(CALLBACK, json=call(page="what-if", query="x" * 2**20)).status_code == 413
    assert (
        client.post(
            CALLBACK, data=gzip.compress(b"{}"), headers={"Content-Encoding": "gzip"}
        ).status_code
        == 415
    )


@pytest.mark.parametrize("path", ["/", "/api/v1/whatif"])
def test_a_fault_shows_a_visitor_no_traceback(client, monkeypatch, path):
    def broken(*_):
        raise RuntimeError("secret")

    monkeypatch.setattr(answers, "simulate", broken)
    kept_replies.forget(client.application)
    response = client.get(path)
    assert (response.status_code, response.headers["Cache-Control"]) == (500, "no-store")
    assert not re.search("secret|Traceback", response.text)


def test_the_methods_page_computes_its_comparisons(client, monkeypatch):
    page = client.get("/methods").text
    assert re.findall(r"(\d+) of \1 within", page) == ["16", "54", "49", "34"]
    assert "<!-- live" not in page
    simulate = answers.simulate
    monkeypatch.setattr(
        answers,
        "simulate",
        lambda subject, scenario: simulate(subject, scenario.but(ifr_scale=2.0)),
    )
    kept_replies.forget(client.application)
    assert "54 of 54" not in client.get("/methods").text


def test_labels_from_a_file_stay_text_in_its_report(client):
    content = b"place,age,<i>x</i>,deaths,population\n" + b"".join(
        b"<b>Town</b>,%d,a,%d,10000\n" % (age, 10 + age**2 // 5) for age in range(0, 95, 5)
    )
    for sent in (content, content[:90]):
        report = client.post(
            "/_upload/population", data={"file": (io.BytesIO(sent), "<u>.csv")}
        ).json["html"]
        assert "&lt;u&gt;.csv" in report
        assert not re.search("<[biu]>", report)


def test_a_path_prefix_works_whether_or_not_the_proxy_strips_it():
    settings = Settings.from_environment(
        {
            "LIFELOSS_PATH_PREFIX": "tools/life/",
            "LIFELOSS_PUBLIC_URL": "https://example.org/tools/life/",
        }
    )
    client = create_app(settings).server.test_client()
    for path in ("/tools/life/observed", "/observed"):
        page = client.get(path).text
        assert all(
            urljoin("/tools/life/observed", address).startswith("/tools/life/")
            for address in re.findall(r'(?:src|href)="([^"]+)"', page)
        )
        assert 'content="https://example.org/tools/life/observed"' in page


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORT", "http"),
        ("WORKERS", "0"),
        ("PATH_PREFIX", "/a b"),
        ("REDIS_URL", "host:6379"),
        ("REDIS_URL", "redis://:hunter2@host:port"),
    ],
)
def test_a_bad_setting_is_named_and_not_echoed(name, value):
    with pytest.raises(SettingsError, match=f"LIFELOSS_{name}") as error:
        Settings.from_environment({f"LIFELOSS_{name}": value})
    assert "hunter2" not in str(error.value)


def test_a_worker_reads_one_upload_at_a_time(client, monkeypatch):
    events = []

    def read_slowly(files, choices):
        events.append("start")
        time.sleep(0.05)
        events.append("end")
        raise UploadError("Unusable.")

    def post(_):
        form = {"file": (io.BytesIO(b"1"), "a.csv")}
        return client.application.test_client().post("/_upload/population", data=form).text

    monkeypatch.setattr("components.web.upload.understand", read_slowly)
    with ThreadPoolExecutor(3) as pool:
        assert all("Unusable." in reply for reply in pool.map(post, range(3)))
    assert events == ["start", "end"] * 3
