"""The allow-list, on text alone: nothing is sent."""

import pytest

from app.faults import InvalidInput
from app.settings import Settings
from app.webhooks import check_webhook_url
from tests.support.receiver import SECRET


@pytest.fixture
def allowing():
    return Settings(webhook_hosts="MES.example, erp.example:8443, [::1]", webhook_secret=SECRET)


@pytest.mark.parametrize(
    "url", ["https://mes.example/a?b=c", "http://MES.example:81", "https://erp.example:8443", "http://[::1]:9000/"]
)
def test_listed_hosts_pass_only_while_they_are_listed(allowing, url):
    check_webhook_url(url, allowing)
    with pytest.raises(InvalidInput, match="webhooks are off"):
        check_webhook_url(url, Settings())


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("https://erp.example/", "erp.example:443 is not among"),
        ("https://mes.example.other.example/", "is not among"),
        ("https://sub.mes.example/", "is not among"),
        ("https://other.example/mes.example", "is not among"),
        ("https://mes.example@other.example/", "user or password"),
        ("ftp://mes.example/", "must begin with http"),
        ("mes.example", "must begin with http"),
        ("https://mes.example:99999/", "port"),
        ("https://mes.example/\0", "is not a URL"),
        ("https://mes.example/" + "a" * 2000, "longer than"),
    ],
    ids=lambda text: text[:40],
)
def test_anything_else_is_refused_with_its_cause(allowing, url, cause):
    with pytest.raises(InvalidInput, match=cause):
        check_webhook_url(url, allowing)
