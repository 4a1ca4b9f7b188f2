import re
from pathlib import Path

import pytest
import typer

from app.cli.startup import read_settings, require_keys_or_loopback
from app.settings import Settings


def test_lists_are_split_and_secrets_stay_out_of_sight(monkeypatch):
    monkeypatch.setenv("HEADRACE_API_KEYS", " first-key, second-key ,")
    monkeypatch.setenv("HEADRACE_DATABASE_URL", "postgresql://me:hush@127.0.0.1/plans")
    settings = Settings()

    assert [key.get_secret_value() for key in settings.api_keys] == ["first-key", "second-key"]
    assert settings.database_url == "postgresql+psycopg://me:hush@127.0.0.1/plans"
    assert not re.search("first-key|hush", repr(settings))


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("DATABASE_URL", "mysql://me:hush@127.0.0.1/plans", "postgresql://"),
        ("DATABASE_URL", "postgresql://me:hush@127.0.0.1:port/plans", "not a URL"),
        ("BROKER_URL", "amqp://me:hush@127.0.0.1", "redis://"),
        ("BROKER_URL", "redis://me:hush@127.0.0.1:port", "not a URL"),
        ("API_KEYS", " , ", "no entry"),
        ("WEBHOOK_HOSTS", "http://127.0.0.1/hook", "entries such as"),
        ("WEBHOOK_HOSTS", "127.0.0.1", "HEADRACE_WEBHOOK_SECRET"),
        ("WEBHOOK_SECRET", "hush hush!", "base64"),
        ("LEASE_SECONDS", "soon", "number"),
        ("LEASE_SECONDS", "inf", "finite"),
        ("RETENTION_DAYS", "0", "greater than 0"),
    ],
)
def test_a_bad_setting_is_named_but_not_repeated(monkeypatch, capsys, name, value, cause):
    monkeypatch.setenv(f"HEADRACE_{name}", value)
    with pytest.raises(typer.Exit):
        read_settings()
    message = capsys.readouterr().err
    assert f"HEADRACE_{name}" in message
    assert cause in message
    assert "hush" not in message


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "192.0.2.1"])
def test_an_open_address_needs_keys_or_a_plain_yes(capsys, address):
    with pytest.raises(typer.Exit):
        require_keys_or_loopback(address, Settings())
    assert "HEADRACE_API_KEYS" in capsys.readouterr().err
    require_keys_or_loopback(address, Settings(api_keys="a-key"))
    require_keys_or_loopback(address, Settings(allow_unauthenticated_network_access=True))


def test_every_setting_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "operations.md").read_text()
    assert [name for name in Settings.model_fields if f"`HEADRACE_{name.upper()}`" not in manual] == []
